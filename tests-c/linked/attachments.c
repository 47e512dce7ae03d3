// Textures as attachments: sampled while attached, layered, and redefined by a sharing context.
#include "../support/strips.h"

static GLuint new_framebuffer(void) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

static GLuint new_unfiltered(GLenum target, GLenum internal_format, int levels, int side, int layers) {
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    if (layers) glTextureStorage3D(texture, levels, internal_format, side, side, layers);
    else glTextureStorage2D(texture, levels, internal_format, side, side);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindTexture(target, texture);
    EXPECT_NO_ERROR();
    return texture;
}

static void draw_textured(GLenum target, float s, float t, float r) {
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(target);
    glTexCoord3f(s, t, r);
    glRectf(-1, -1, 1, 1);
    glDisable(target);
}

static GLenum status(void) {
    return glCheckFramebufferStatus(GL_FRAMEBUFFER);
}

TEST(one_level_is_drawn_from_another) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_unfiltered(GL_TEXTURE_2D, GL_RGBA8, 2, 4, 0);
    glClearTexImage(texture, 0, PIXELS(GREEN));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 1);
    draw_textured(GL_TEXTURE_2D, 0.5f, 0.5f, 0);
    EXPECT_EQUAL(texel_at(texture, 1, 1, 1, 0), GREEN);
}

TEST(one_slice_is_drawn_from_another) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_unfiltered(GL_TEXTURE_3D, GL_RGBA8, 1, 4, 2);
    glClearTexSubImage(texture, 0, 0, 0, 1, 4, 4, 1, PIXELS(BLUE));
    new_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 0);
    draw_textured(GL_TEXTURE_3D, 0.5f, 0.5f, 0.75f);
    EXPECT_EQUAL(texel_at(texture, 0, 2, 2, 0), BLUE);
}

TEST(texels_that_a_draw_does_not_write_are_sampled_as_earlier_drawing_left_them) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_unfiltered(GL_TEXTURE_2D, GL_RGBA8, 1, 4, 0);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    PAINT(0, 0, RED);
    for (int x = 1; x < 4; x++) {
        glViewport(x, 0, 1, 1);
        draw_textured(GL_TEXTURE_2D, (x - 0.5f) / 4, 0, 0);
        if (x % 2) glTextureBarrier();
    }
    EXPECT(texel_at(texture, 0, 3, 0, 0) == RED && texel_at(texture, 0, 3, 1, 0) == 0);
}

TEST(a_depth_attachment_is_tested_against_and_sampled_at_once) {
    use_context(4, 6, 0, NULL);
    GLuint colour = new_unfiltered(GL_TEXTURE_2D, GL_RGBA8, 1, 4, 0);
    GLuint depth = new_unfiltered(GL_TEXTURE_2D, GL_DEPTH_COMPONENT24, 1, 4, 0);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, colour, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth, 0);
    glClearDepth(0.8);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    draw_textured(GL_TEXTURE_2D, 0.5f, 0.5f, 0);
    EXPECT_EQUAL(texel_at(colour, 0, 1, 1, 0), 0xccccccff);
}

TEST(a_clear_reaches_every_layer_and_drawing_the_first) {
    static const struct {
        GLenum target;
        int depth, layers;
    } kinds[] = {{GL_TEXTURE_2D_ARRAY, 3, 3}, {GL_TEXTURE_3D, 2, 2}, {GL_TEXTURE_CUBE_MAP, 0, 6}};
    use_context(4, 6, 0, NULL);
    new_framebuffer();
    for (__auto_type kind = kinds; kind < kinds + COUNT(kinds); kind++) {
        GLuint texture = new_unfiltered(kind->target, GL_RGBA8, 1, 4, kind->depth);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
        GLint layered = 0;
        glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_LAYERED,
                                              &layered);
        EXPECT(layered);
        glRectf(-1, -1, 1, 1);
        PAINT(1, 1, RED);
        for (int layer = 0; layer < kind->layers; layer++) {
            EXPECT_EQUAL(texel_at(texture, 0, 1, 1, layer), RED);
            EXPECT_EQUAL(texel_at(texture, 0, 2, 1, layer), layer ? 0 : WHITE);
        }
    }
}

TEST(attachments_are_all_layered_alike_or_not_at_all) {
    use_context(4, 6, 0, NULL);
    GLuint array = new_unfiltered(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 1, 4, 2);
    GLuint volume = new_unfiltered(GL_TEXTURE_3D, GL_RGBA8, 1, 4, 2);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, volume, 0, 1);
    EXPECT_EQUAL(status(), GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, volume, 0);
    EXPECT_EQUAL(status(), GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, array, 0, 1);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, volume, 0, 1);
    EXPECT_EQUAL(status(), GL_FRAMEBUFFER_COMPLETE);
}

TEST(a_level_past_the_base_is_an_attachment_only_in_a_whole_mipmap) {
    use_context(4, 6, 0, NULL);
    GLuint texture = new_strip(4);
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 2, 0, RGBA_BYTES, NULL);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 1);
    EXPECT_EQUAL(status(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    EXPECT_REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1));
    glTexImage1D(GL_TEXTURE_1D, 2, GL_RGBA8, 1, 0, RGBA_BYTES, NULL);
    EXPECT_ERROR(GL_NO_ERROR, glRectf(-1, -1, 1, 1));
    glTexImage1D(GL_TEXTURE_1D, 2, GL_R8, 1, 0, RGBA_BYTES, NULL);
    EXPECT_ERROR(GL_INVALID_FRAMEBUFFER_OPERATION, glClear(GL_COLOR_BUFFER_BIT));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAX_LEVEL, 1);
    EXPECT_EQUAL(status(), GL_FRAMEBUFFER_COMPLETE);
}

TEST(a_copy_takes_luminance_as_grey_and_a_read_takes_it_as_red) {
    use_context(4, 6, 0, NULL);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, new_texture(GL_LUMINANCE8_ALPHA8, 1), 0);
    upload(0, 0, 1, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, "\x40\x80");
    new_strip(1);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1);
    EXPECT_TEXELS(0x40404080);
    EXPECT_EQUAL(pixel_at(0, 0), 0x40000080);
}

TEST(a_signed_attachment_is_fixed_point_so_reads_are_clamped) {
    use_context(4, 6, 0, NULL);
    new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, new_texture(GL_R8_SNORM, 1), 0);
    upload(0, 0, 1, GL_RED, GL_BYTE, LIST(GLbyte, -127));
    GLfloat red[2];
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red[0]);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red[1]);
    EXPECT_VALUES(red, GLfloat, 0, -1);
}

static void *redefine_as_green(void *share) {
    EXPECT(strandglMakeCurrent(strandglCreateContext(4, 6, 0, 1, 1, NULL, share)));
    glBindTexture(GL_TEXTURE_1D, 1);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA16, 4, 0, PIXELS(GREEN, GREEN, GREEN, GREEN));
    glFinish();
    return NULL;
}

TEST(drawing_keeps_the_texture_it_found_when_a_sharing_context_redefines_that) {
    StrandglContext *context = use_context(4, 6, 0, NULL);
    EXPECT_EQUAL(new_strip(1), 1);
    glViewport(0, 0, 1, 1);
    draw_textured(GL_TEXTURE_1D, 0.5f, 0, 0);
    on_thread(redefine_as_green, context);
    glBindTexture(GL_TEXTURE_1D, 1);
    glViewport(1, 0, 1, 1);
    draw_textured(GL_TEXTURE_1D, 0.5f, 0, 0);
    EXPECT_EQUAL(pixel_at(0, 0), OLD);
    EXPECT_EQUAL(pixel_at(1, 0), GREEN);
}

TEST(drawing_follows_an_attachment_that_a_sharing_context_redefines) {
    StrandglContext *context = use_context(4, 6, 0, NULL);
    GLuint framebuffer = new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, new_strip(1), 0);
    PAINT(0, 0, BLUE);
    glFinish();
    on_thread(redefine_as_green, context);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    PAINT(3, 0, RED);
    EXPECT_TEXELS(GREEN, GREEN, GREEN, RED);
}

TEST(a_framebuffer_with_no_attachment_makes_fragments_at_its_default_size) {
    use_context(4, 3, 0, NULL);
    GLuint framebuffer, query, passed[2];
    EXPECT_ERROR(GL_INVALID_OPERATION, glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 5));
    glGenFramebuffers(1, &framebuffer);
    glGenQueries(1, &query);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 5);
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 3);
    EXPECT_ERROR(GL_INVALID_VALUE, glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, -1));
    for (int samples = 0; samples < 2; samples++) {
        glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_SAMPLES, samples);
        glBeginQuery(GL_SAMPLES_PASSED, query);
        glRectf(-1, -1, 1, 1);
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed[samples]);
    }
    EXPECT_VALUES(passed, GLuint, 15, 60);
    EXPECT_EQUAL(integer(GL_SAMPLES), 4);
}

TEST(a_texture_or_level_that_can_never_exist_is_a_bad_value_to_attach) {
    use_context(4, 5, 0, NULL);
    GLuint framebuffer, texture;
    glCreateFramebuffers(1, &framebuffer);
    glCreateTextures(GL_TEXTURE_1D, 1, &texture);
    glTextureStorage1D(texture, 2, GL_RGBA8, 8);
    EXPECT_ERROR(GL_NO_ERROR, glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 2));
    EXPECT_ERROR(GL_INVALID_VALUE, glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture + 1, 0));
}

TEST(a_framebuffer_without_colours_has_no_best_format_to_read) {
    use_context(4, 5, 0, NULL);
    GLint type = -1;
    EXPECT_EQUAL(integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_UNSIGNED_BYTE);
    glReadBuffer(GL_NONE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetIntegerv(GL_IMPLEMENTATION_COLOR_READ_TYPE, &type));
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glGetFramebufferParameteriv(GL_READ_FRAMEBUFFER, GL_IMPLEMENTATION_COLOR_READ_TYPE, &type));
    EXPECT_EQUAL(type, -1);
}
