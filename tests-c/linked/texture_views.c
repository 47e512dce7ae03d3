// Textures that share the texels of another.
#include "../support/shaders.h"

static GLuint new_storage(GLenum target, GLenum format, int levels, int width, int height, int depth) {
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    if (depth)
        glTextureStorage3D(texture, levels, format, width, height, depth);
    else if (height)
        glTextureStorage2D(texture, levels, format, width, height);
    else
        glTextureStorage1D(texture, levels, format, width);
    EXPECT_NO_ERROR();
    return texture;
}

// Makes and binds a view that is not filtered.
static GLuint new_view(GLenum target, GLuint parent, GLenum format, int level, int levels, int layer, int layers) {
    GLuint view;
    glGenTextures(1, &view);
    glTextureView(view, target, parent, format, level, levels, layer, layers);
    glBindTexture(target, view);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    EXPECT_NO_ERROR();
    return view;
}

static GLint parameter(GLuint texture, GLenum name) {
    GLint value = -1;
    glGetTextureParameteriv(texture, name, &value);
    return value;
}

static void attach(GLuint texture, int level) {
    GLuint framebuffer;
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, level);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

UPLOAD_TEST(an_update_through_a_view_shows_in_its_layer_and_level_of_the_parent) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_1D_ARRAY, GL_RGBA8, 2, 6, 3, 0);
    new_view(GL_TEXTURE_1D, parent, GL_RGBA8, 1, 1, 2, 1);
    upload(0, 1, 1, PIXELS(RED));
    upload(0, 2, 1, PIXELS(GREEN));
    glTextureSubImage2D(parent, 1, 0, 2, 1, 1, PIXELS(BLUE));
    EXPECT_TEXELS(BLUE, RED, GREEN);
    EXPECT_EQUAL(texel_at(parent, 1, 1, 2, 0), RED);
    EXPECT_EQUAL(texel_at(parent, 1, 1, 1, 0), 0);
    EXPECT_REFUSED(GL_INVALID_VALUE, upload(0, 3, 1, PIXELS(RED)));
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(1, 0, 1, PIXELS(RED)));
}

TEST(a_copy_through_a_view_is_converted_to_the_format_of_the_view) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_1D, GL_RGBA8, 1, 2, 0, 0);
    new_view(GL_TEXTURE_1D, parent, GL_RG16, 0, 1, 0, 1);
    PAINT(0, 0, 0x12345678);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 0, 0, 1);
    glBindTexture(GL_TEXTURE_1D, parent);
    EXPECT_TEXELS(0, 0x12123434);
}

TEST(a_copy_may_read_the_texels_that_it_writes_through_a_view) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_1D, GL_RGBA8, 1, 3, 0, 0);
    glTextureSubImage1D(parent, 0, 0, 3, PIXELS(RED, GREEN, BLUE));
    attach(new_view(GL_TEXTURE_1D, parent, GL_RGBA8, 0, 1, 0, 1), 0);
    glCopyTextureSubImage1D(parent, 0, 1, 0, 0, 2);
    EXPECT_TEXELS(RED, RED, GREEN);
}

TEST(draws_see_the_updates_before_them_whichever_of_parent_and_view_gets_them) {
    use_context(4, 5, 0, NULL);
    GLuint textures[2] = {new_storage(GL_TEXTURE_1D, GL_RGBA8, 1, 1, 0, 0)};
    textures[1] = new_view(GL_TEXTURE_1D, textures[0], GL_RGBA8, 0, 1, 0, 1);
    const uint32_t colours[] = {RED, GREEN, BLUE, WHITE, BLACK, RED, BLUE, GREEN};
    glEnable(GL_TEXTURE_1D);
    for (int step = 0; step < 8; step++) {
        glTextureSubImage1D(textures[step & 1], 0, 0, 1, PIXELS(colours[step]));
        glBindTexture(GL_TEXTURE_1D, textures[step >> 1 & 1]);
        glViewport(step, 0, 1, 1);
        glRectf(-1, -1, 1, 1);
    }
    for (int step = 0; step < 8; step++)
        EXPECT_EQUAL(pixel_at(step, 0), colours[step]);
}

TEST(a_draw_samples_through_a_view_what_the_last_one_drew) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_1D, GL_RGBA8, 2, 2, 0, 0);
    new_view(GL_TEXTURE_1D, parent, GL_RGBA8, 0, 1, 0, 1);
    attach(parent, 0);
    glClearColor(1, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_TEXTURE_1D);
    glColor3f(0, 1, 1);
    glRectf(-1, -1, 1, 1);
    EXPECT_TEXELS(GREEN, GREEN);
}

TEST(a_view_of_a_view_adds_its_ranges_and_outlives_both) {
    use_context(4, 5, 0, NULL);
    GLuint parents[2] = {new_storage(GL_TEXTURE_1D_ARRAY, GL_RGBA8, 3, 8, 5, 0)};
    glTextureSubImage2D(parents[0], 2, 0, 3, 2, 1, PIXELS(RED, BLUE));
    parents[1] = new_view(GL_TEXTURE_1D_ARRAY, parents[0], GL_R32F, 1, 9, 1, 9);
    EXPECT_EQUAL(parameter(parents[1], GL_TEXTURE_VIEW_NUM_LAYERS), 4);
    GLuint view = new_view(GL_TEXTURE_1D, parents[1], GL_RGBA8, 1, 9, 2, 1);
    glDeleteTextures(2, parents);
    EXPECT_EQUAL(parameter(view, GL_TEXTURE_VIEW_MIN_LEVEL), 2);
    EXPECT_EQUAL(parameter(view, GL_TEXTURE_VIEW_NUM_LEVELS), 1);
    EXPECT_EQUAL(parameter(view, GL_TEXTURE_VIEW_MIN_LAYER), 3);
    EXPECT_EQUAL(parameter(view, GL_TEXTURE_IMMUTABLE_LEVELS), 3);
    EXPECT_TEXELS(RED, BLUE);
    EXPECT_EQUAL(sample(0.9f), BLUE);
}

TEST(the_faces_of_a_cube_map_are_layers_to_its_views) {
    use_context(4, 5, 0, NULL);
    GLuint cube = new_storage(GL_TEXTURE_CUBE_MAP, GL_RGBA8, 1, 1, 1, 0);
    glTextureSubImage3D(cube, 0, 0, 0, 3, 1, 1, 2, PIXELS(RED, GREEN));
    GLuint array = new_view(GL_TEXTURE_2D_ARRAY, cube, GL_RGBA8, 0, 1, 3, 3);
    EXPECT_EQUAL(texel_at(array, 0, 0, 0, 1), GREEN);
    glClearTexSubImage(array, 0, 0, 0, 2, 1, 1, 1, PIXELS(BLUE));
    EXPECT_EQUAL(texel_at(cube, 0, 0, 0, 3), RED);
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    glEnable(GL_TEXTURE_CUBE_MAP);
    glTexCoord3f(0, 0, -1);
    EXPECT_EQUAL(fill(), BLUE);
}

TEST(an_attached_view_is_drawn_read_and_blitted_in_its_own_format) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_2D_ARRAY, GL_R32UI, 1, 1, 1, 2), word = 0;
    attach(new_view(GL_TEXTURE_2D, parent, GL_RGBA8, 0, 1, 1, 1), 0);
    PAINT(0, 0, 0x11223344);
    EXPECT_EQUAL(pixel_at(0, 0), 0x11223344);
    glGetTextureSubImage(parent, 0, 0, 0, 1, 1, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, 4, &word);
    EXPECT_EQUAL(word, 0x44332211);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    EXPECT_EQUAL(pixel_at(0, 0), 0x11223344);
}

TEST(mipmaps_of_a_view_fill_only_its_layers) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_1D_ARRAY, GL_RGBA8, 2, 2, 2, 0);
    glTextureSubImage2D(parent, 0, 0, 0, 2, 2, PIXELS(WHITE, WHITE, 0x20000000, 0x40000010));
    glGenerateTextureMipmap(new_view(GL_TEXTURE_1D, parent, GL_RGBA8, 0, 2, 1, 1));
    EXPECT_EQUAL(texel_at(parent, 1, 0, 0, 0), 0);
    EXPECT_EQUAL(texel_at(parent, 1, 0, 1, 0), 0x30000008);
    glGenerateTextureMipmap(parent);
    EXPECT_EQUAL(texel_at(parent, 1, 0, 0, 0), WHITE);
    EXPECT_LEVEL(1, 0x30000008);
}

TEST(a_compressed_view_decodes_the_same_blocks_with_its_own_sign) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_2D, GL_COMPRESSED_RED_RGTC1, 1, 4, 4, 0);
    glCompressedTextureSubImage2D(parent, 0, 0, 0, 4, 4, GL_COMPRESSED_RED_RGTC1, 8, (GLubyte[8]){0x7f});
    GLuint view = new_view(GL_TEXTURE_2D, parent, GL_COMPRESSED_SIGNED_RED_RGTC1, 0, 1, 0, 1);
    EXPECT_EQUAL(texel_at(parent, 0, 0, 0, 0), 0x7f0000ff);
    EXPECT_EQUAL(texel_at(view, 0, 0, 0, 0), RED);
    glCompressedTextureSubImage2D(view, 0, 0, 0, 4, 4, GL_COMPRESSED_SIGNED_RED_RGTC1, 8, (GLubyte[8]){0xc0});
    EXPECT_EQUAL(texel_at(parent, 0, 3, 3, 0), 0xc00000ff);
    EXPECT_EQUAL(texel_at(view, 0, 3, 3, 0), BLACK);
}

TEST(a_refused_view_leaves_its_name_unused) {
    use_context(4, 5, 0, NULL);
    GLuint parent = new_storage(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 1, 2, 4, 7), mutable = new_strip(1), view;
    glGenTextures(1, &view);
    EXPECT_ERROR(GL_INVALID_VALUE, glTextureView(0, GL_TEXTURE_2D, parent, GL_RGBA8, 0, 1, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureView(mutable, GL_TEXTURE_2D, parent, GL_RGBA8, 0, 1, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureView(view, GL_TEXTURE_1D, mutable, GL_RGBA8, 0, 1, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureView(view, GL_TEXTURE_3D, parent, GL_RGBA8, 0, 1, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureView(view, GL_TEXTURE_2D, parent, GL_RGB8, 0, 1, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureView(view, GL_TEXTURE_CUBE_MAP, parent, GL_RGBA8, 0, 1, 0, 6));
    EXPECT_ERROR(GL_INVALID_VALUE, glTextureView(view, GL_TEXTURE_CUBE_MAP, parent, GL_RGBA8, 0, 1, 2, 6));
    EXPECT_ERROR(GL_INVALID_VALUE, glTextureView(view, GL_TEXTURE_2D, parent, GL_RGBA8, 1, 1, 0, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glTextureView(view, GL_TEXTURE_2D, parent, GL_RGBA8, 0, 1, -1, 1));
    EXPECT(!glIsTexture(view));
}
