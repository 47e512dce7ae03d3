// Multisampled renderbuffers and textures: their storage, completeness, blits and what cannot read them.
#include "../support/shaders.h"

enum { SIDE = 4 };

static GLuint new_framebuffer(void) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

static void attach_renderbuffer(GLenum point, GLenum format, int samples) {
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SIDE, SIDE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    EXPECT_NO_ERROR();
}

static GLuint attach_texture(GLenum point, GLenum format, bool fixed_locations) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, format, SIDE, SIDE, fixed_locations);
    glFramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D_MULTISAMPLE, texture, 0);
    EXPECT_NO_ERROR();
    return texture;
}

static GLuint new_target(GLenum format, int samples) {
    GLuint framebuffer = new_framebuffer();
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, samples);
    return framebuffer;
}

// Gives each sample of the draw framebuffer its own colour.
static void draw_samples(const uint32_t *colors, size_t count) {
    glEnable(GL_SAMPLE_MASK);
    for (size_t i = 0; i < count; i++) {
        glSampleMaski(0, 1 << i);
        glColor4ubv(to_bytes(&colors[i], 1));
        glRectf(-1, -1, 1, 1);
    }
    glDisable(GL_SAMPLE_MASK);
}

// Leaves `to` bound.
static void blit(GLuint from, GLuint to, GLbitfield mask) {
    glBlitNamedFramebuffer(from, to, 0, 0, SIDE, SIDE, 0, 0, SIDE, SIDE, mask, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, to);
    EXPECT_NO_ERROR();
}

static uint32_t resolved(GLuint from) {
    blit(from, 0, GL_COLOR_BUFFER_BIT);
    return pixel_at(1, 1);
}

static uint32_t fetch_sample(int index) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    use_program("#version 150 compatibility\nvoid main() { gl_Position = gl_Vertex; }",
                "#version 150\nuniform sampler2DMS image; uniform int index; out vec4 colour;\n"
                "void main() { colour = texelFetch(image, ivec2(1), index); }");
    glUniform1i(uniform("index"), index);
    return fill();
}

TEST(any_number_of_samples_up_to_four_gives_four) {
    use_context(3, 3, 0, NULL);
    for (int samples = 0; samples <= 4; samples++) {
        GLint got;
        new_target(GL_RGBA8, samples);
        glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &got);
        EXPECT_EQUAL(got, samples ? 4 : 0);
        EXPECT_EQUAL(integer(GL_SAMPLES), got);
        EXPECT_EQUAL(integer(GL_SAMPLE_BUFFERS), samples > 0);
    }
    EXPECT_ERROR(GL_INVALID_VALUE, glRenderbufferStorageMultisample(GL_RENDERBUFFER, 5, GL_RGBA8, 1, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glRenderbufferStorageMultisample(GL_RENDERBUFFER, 5, GL_RGBA8I, 1, 1));
    use_context(3, 3, 0, "GL_ARB_direct_state_access");
    new_target(GL_RGBA8, 4);
    GLuint name = integer(GL_RENDERBUFFER_BINDING);
    EXPECT_ERROR(GL_INVALID_OPERATION, glNamedRenderbufferStorageMultisample(name, 5, GL_RGBA8, 1, 1));
}

TEST(sample_positions_exist_only_in_a_multisampled_framebuffer) {
    float position[2];
    EXPECT_ERROR(GL_INVALID_VALUE, glGetMultisamplefv(GL_SAMPLE_POSITION, 0, position));
    new_target(GL_RGBA8, 4);
    glGetMultisamplefv(GL_SAMPLE_POSITION, 3, position);
    EXPECT_VALUES(position, float, 0.625f, 0.875f);
    EXPECT_ERROR(GL_INVALID_VALUE, glGetMultisamplefv(GL_SAMPLE_POSITION, 4, position));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetMultisamplefv(GL_SAMPLES, 0, position));
}

TEST(attachments_must_agree_on_samples_and_on_fixed_locations) {
    new_target(GL_RGBA8, 2);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0);
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    attach_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, true);
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    attach_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, false);
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, false);
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}

TEST(nothing_reads_or_copies_from_a_multisampled_framebuffer_object) {
    GLuint texture = new_strip(2);
    new_target(GL_RGBA8, 4);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 4);
    float depth = -1;
    EXPECT_REFUSED(GL_INVALID_OPERATION, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 2));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 0));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glCopyTextureSubImage1D(texture, 0, 0, 0, 0, 2));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 0, 0, 2, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 2, 2, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyPixels(0, 0, 1, 1, GL_COLOR));
    EXPECT_ERROR(GL_INVALID_OPERATION, glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth));
    EXPECT(depth == -1);
    // Only the read framebuffer counts.
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 0, 0, 1);
    EXPECT_TEXELS(OLD, 0);
}

TEST(a_blit_resolves_to_the_mean) {
    static const GLenum formats[] = {GL_RGBA8, GL_RGBA16, GL_RGBA16F, GL_RGBA32F, GL_SRGB8_ALPHA8};
    for (size_t i = 0; i < COUNT(formats); i++) {
        GLuint source = new_target(formats[i], 4);
        draw_samples(COLORS(0x40000010, 0x40800020, 0x40000030, 0x4000f040));
        EXPECT_EQUAL(resolved(source), 0x40203c28);
    }
}

TEST(srgb_samples_resolve_as_light_when_srgb_is_enabled) {
    GLuint source = new_target(GL_SRGB8_ALPHA8, 4);
    draw_samples(COLORS(0xff6400ff, 0xff6400ff, 0x00640001, 0x00640001));
    glEnable(GL_FRAMEBUFFER_SRGB);
    blit(source, new_target(GL_SRGB8_ALPHA8, 0), GL_COLOR_BUFFER_BIT);
    glDisable(GL_FRAMEBUFFER_SRGB);
    EXPECT_EQUAL(pixel_at(2, 2), 0xbc640080);
}

TEST(a_blit_between_multisampled_buffers_keeps_each_sample) {
    GLuint source = new_target(GL_RGBA8, 4);
    draw_samples(COLORS(RED, GREEN, BLUE, WHITE));
    GLuint copy = new_framebuffer();
    attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA16F, true);
    blit(source, copy, GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < 4; i++) EXPECT_EQUAL(fetch_sample(i), LIST(uint32_t, RED, GREEN, BLUE, WHITE)[i]);
}

TEST(a_blit_fills_every_sample_and_may_mirror_but_not_stretch) {
    PAINT(0, 1, RED, GREEN, BLUE, WHITE);
    GLuint target = new_target(GL_RGBA8, 4);
    glBlitNamedFramebuffer(0, target, 0, 0, SIDE, SIDE, SIDE, 0, 0, SIDE, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glBlitNamedFramebuffer(0, target, 0, 0, 2, 2, 0, 0, 2, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glBlitNamedFramebuffer(target, 0, 0, 0, 2, 2, 0, 0, 4, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST));
    EXPECT_EQUAL(resolved(target), BLUE);
}

TEST(a_blit_of_depth_leaves_the_stencil_of_every_sample) {
    glClearDepth(0.25);
    glClear(GL_DEPTH_BUFFER_BIT);
    GLuint target = new_target(GL_RGBA8, 4);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 7);
    blit(0, target, GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 7, 0xff);
    glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(resolved(target), WHITE);
}

TEST(texture_clears_and_image_copies_reach_every_sample) {
    GLuint first = new_framebuffer(), from = attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, true);
    glClearTexImage(from, 0, PIXELS(0x40404040));
    draw_samples(COLORS(0x80402000));
    GLuint second = new_framebuffer(), to = attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, true), plain;
    glCopyImageSubData(from, GL_TEXTURE_2D_MULTISAMPLE, 0, 2, 2, 0, to, GL_TEXTURE_2D_MULTISAMPLE, 0, 1, 1, 0, 2, 2, 1);
    EXPECT_EQUAL(resolved(first), 0x50403830);
    EXPECT_EQUAL(resolved(second), 0x50403830);
    glCreateTextures(GL_TEXTURE_2D, 1, &plain);
    glTextureStorage2D(plain, 1, GL_RGBA8, SIDE, SIDE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyImageSubData(from, GL_TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, plain,
                                                          GL_TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1));
}

TEST(the_layers_of_a_multisample_array_are_apart) {
    GLuint texture, framebuffer = new_framebuffer();
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, texture);
    glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 2, GL_RGBA8, SIDE, SIDE, 3, GL_TRUE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClearBufferfv(GL_COLOR, 0, LIST(float, 0, 0, 1, 1));
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1);
    glClearBufferfv(GL_COLOR, 0, LIST(float, 1, 0, 0, 1));
    for (int layer = 0; layer < 3; layer++) {
        glNamedFramebufferTextureLayer(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0, layer);
        EXPECT_EQUAL(resolved(framebuffer), layer == 1 ? RED : BLUE);
    }
}

static GLint proxy_samples(int samples, int side) {
    GLint value = -1;
    glTexImage2DMultisample(GL_PROXY_TEXTURE_2D_MULTISAMPLE, samples, GL_RGBA8, side, side, GL_TRUE);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_SAMPLES, &value);
    EXPECT_NO_ERROR();
    return value;
}

TEST(a_multisample_proxy_counts_the_memory_of_all_samples) {
    EXPECT_EQUAL(proxy_samples(3, 8192), 4);
    EXPECT_EQUAL(proxy_samples(5, 1), 0);
    EXPECT_EQUAL(proxy_samples(4, 16384), 0);
}

TEST(a_multisample_texture_takes_no_pixels_levels_or_filters) {
    const GLenum target = GL_TEXTURE_2D_MULTISAMPLE;
    new_framebuffer();
    GLuint texture = attach_texture(GL_COLOR_ATTACHMENT0, GL_RGBA8, true);
    GLubyte room[4 * SIDE * SIDE];
    EXPECT_ERROR(GL_INVALID_VALUE, glTexImage2DMultisample(target, 0, GL_RGBA8, 1, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexImage2DMultisample(target, 5, GL_RGBA8, 1, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexImage2DMultisample(target, 4, GL_RGB9_E5, 1, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexImage2DMultisample(target, 4, GL_COMPRESSED_RGB, 1, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexImage3DMultisample(target, 4, GL_RGBA8, 1, 1, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexImage2D(target, 0, GL_RGBA8, 1, 1, 0, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexStorage2D(target, 1, GL_RGBA8, 1, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureSubImage2D(texture, 0, 0, 0, 1, 1, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetTextureImage(texture, 0, RGBA_BYTES, sizeof room, room));
    EXPECT_ERROR(GL_INVALID_ENUM, glGenerateMipmap(target));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 1));
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}

TEST(a_multisample_texture_starts_unfiltered_and_clamped) {
    GLint values[3];
    glGetTexParameteriv(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_MIN_FILTER, &values[0]);
    glGetTexParameteriv(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_MAG_FILTER, &values[1]);
    glGetTexParameteriv(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_TEXTURE_WRAP_R, &values[2]);
    EXPECT_VALUES(values, GLint, GL_NEAREST, GL_NEAREST, GL_CLAMP_TO_EDGE);
}

TEST(multisample_storage_is_immutable) {
    const GLenum target = GL_TEXTURE_2D_MULTISAMPLE;
    GLuint texture;
    GLint values[2];
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexStorage2DMultisample(target, 4, GL_RGBA8, 1, 1, GL_TRUE));
    glCreateTextures(target, 1, &texture);
    glBindTexture(target, texture);
    EXPECT_ERROR(GL_INVALID_ENUM, glTexStorage2DMultisample(target, 4, GL_RGBA, 1, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_VALUE, glTexStorage2DMultisample(target, 4, GL_RGBA8, 0, 1, GL_TRUE));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureStorage3DMultisample(texture, 4, GL_RGBA8, 1, 1, 1, GL_TRUE));
    glTextureStorage2DMultisample(texture, 1, GL_RGBA8, 1, 1, GL_FALSE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexImage2DMultisample(target, 4, GL_RGBA8, 1, 1, GL_TRUE));
    glGetTexParameteriv(target, GL_TEXTURE_IMMUTABLE_FORMAT, &values[0]);
    glGetTexLevelParameteriv(target, 0, GL_TEXTURE_FIXED_SAMPLE_LOCATIONS, &values[1]);
    EXPECT_VALUES(values, GLint, GL_TRUE, GL_FALSE);
}
