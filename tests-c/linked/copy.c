// The reference pages of glCopyTexSubImage1D: what it does, then its errors.
#include "../support/strips.h"

#include <limits.h>

static void copy(GLint level, GLint xoffset, GLint x, GLint y, GLsizei width) {
    glCopyTexSubImage1D(GL_TEXTURE_1D, level, xoffset, x, y, width);
}

TEST(replaces_its_region_with_the_row_at_x_and_y) {
    new_strip(5);
    PAINT(6, 8, WHITE, WHITE, WHITE, WHITE);
    PAINT(6, 9, BLACK, RED, GREEN, 0x01020304);
    copy(0, 1, 7, 9, 3);
    EXPECT_TEXELS(OLD, RED, GREEN, 0x01020304, OLD);
    EXPECT_EQUAL(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA8);
    EXPECT_EQUAL(level_parameter(GL_TEXTURE_BORDER), 0);
}

TEST(changes_only_its_level) {
    new_strip(2);
    PAINT(0, 0, RED, GREEN);
    glCopyTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 0, 0, 1, 0);
    EXPECT_LEVEL(1, RED);
    copy(1, 0, 1, 0, 1);
    EXPECT_LEVEL(1, GREEN);
    EXPECT_LEVEL(0, OLD, OLD);
}

TEST(works_by_name) {
    GLuint texture = new_strip(2);
    new_strip(1);
    PAINT(0, 0, RED);
    glCopyTextureSubImage1D(texture, 0, 1, 0, 0, 1);
    EXPECT_TEXELS(OLD);
    glBindTexture(GL_TEXTURE_1D, texture);
    EXPECT_TEXELS(OLD, RED);
}

TEST(reads_the_current_read_buffer) {
    use_context(1, 5, 0, NULL);
    new_strip(2);
    PAINT(0, 0, GREEN);
    glDrawBuffer(GL_FRONT);
    PAINT(0, 0, RED);
    copy(0, 0, 0, 0, 1);
    glReadBuffer(GL_FRONT);
    copy(0, 1, 0, 0, 1);
    EXPECT_TEXELS(GREEN, RED);
}

TEST(reads_a_framebuffer_object_made_of_a_1d_texture) {
    GLuint source = new_strip(2), framebuffer;
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 2, PIXELS(RED, BLUE));
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    new_strip(3);
    EXPECT_REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION, copy(0, 1, 0, 0, 2));
    glFramebufferTexture1D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_1D, source, 0);
    copy(0, 1, 0, 0, 2);
    EXPECT_TEXELS(OLD, RED, BLUE);
}

TEST(sees_an_earlier_draw) {
    new_strip(2);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    copy(0, 0, 300, 200, 1);
    glWindowPos2i(300, 200);
    glDrawPixels(1, 1, PIXELS(BLUE));
    copy(0, 1, 300, 200, 1);
    EXPECT_TEXELS(GREEN, BLUE);
}

// Luminance and intensity come from red alone (OpenGL 4.6 compatibility, table 8.18).
TEST(converts_to_the_internal_format) {
    static const uint32_t rows[][2] = {{GL_RGB8, 0x336699ff},       {GL_ALPHA8, 0x000000cc},
                                       {GL_LUMINANCE8, 0x330000ff}, {GL_LUMINANCE8_ALPHA8, 0x330000cc},
                                       {GL_INTENSITY8, 0x330000ff}, {GL_RGBA32F, 0x336699cc}};
    PAINT(0, 0, 0x336699cc);
    for (size_t i = 0; i < COUNT(rows); i++) {
        new_texture(rows[i][0], 1);
        copy(0, 0, 0, 0, 1);
        EXPECT_TEXELS(rows[i][1]);
    }
}

TEST(takes_depth_and_stencil_from_their_buffers) {
    glClearDepth(1.0 / 3);
    glClearStencil(0x5a);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    new_texture(GL_DEPTH_COMPONENT16, 2);
    copy(0, 1, 0, 0, 1);
    EXPECT_READ(GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, GLushort, 0, 0x5555);
    new_texture(GL_DEPTH24_STENCIL8, 1);
    copy(0, 0, 0, 0, 1);
    EXPECT_READ(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, GLuint, 0x5555555a);
}

TEST(applies_pixel_transfer_and_clamps) {
    new_strip(1);
    PAINT(0, 0, 0x9021408f);
    glPixelTransferf(GL_RED_SCALE, 2);
    glPixelTransferf(GL_GREEN_SCALE, 2);
    glPixelTransferf(GL_BLUE_BIAS, -0.5f);
    copy(0, 0, 0, 0, 1);
    EXPECT_TEXELS(0xff42008f);
}

// Pixel store describes client memory, and as with glCopyPixels there is none.
TEST(has_nothing_for_pixel_store_or_a_buffer_to_affect) {
    new_strip(1);
    PAINT(0, 0, 0x01020304, RED);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    new_unpack_buffer(1, NULL);
    copy(0, 0, 0, 0, 1);
    EXPECT_TEXELS(0x01020304);
}

TEST(ignores_the_fragment_operations) {
    new_strip(1);
    PAINT(0, 0, RED);
    glEnable(GL_SCISSOR_TEST);
    glScissor(5, 5, 1, 1);
    glColorMask(0, 0, 0, 0);
    copy(0, 0, 0, 0, 1);
    EXPECT_TEXELS(RED);
}

TEST(of_width_zero_does_nothing) {
    new_strip(1);
    copy(0, 0, 0, 0, 0);
    copy(0, 1, 0, 0, 0);
    EXPECT_TEXELS(OLD);
}

TEST(target_is_not_1d) {
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_ENUM, glCopyTexSubImage1D(GL_TEXTURE_2D, 0, 0, 0, 0, 1));
    EXPECT_REFUSED(GL_INVALID_ENUM, glCopyTexSubImage1D(GL_PROXY_TEXTURE_1D, 0, 0, 0, 0, 1));
}

TEST(level_was_never_defined) {
    EXPECT_REFUSED(GL_INVALID_OPERATION, copy(0, 0, 0, 0, 1));
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_OPERATION, copy(1, 0, 0, 0, 1));
}

TEST(level_is_out_of_range) {
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_VALUE, copy(-1, 0, 0, 0, 1));
    EXPECT_REFUSED(GL_INVALID_VALUE, copy(__builtin_ctz(integer(GL_MAX_TEXTURE_SIZE)) + 1, 0, 0, 0, 1));
}

TEST(region_is_outside_the_texture) {
    new_strip(4);
    static const int regions[][2] = {{-1, 1}, {0, 5}, {3, 2}, {5, 0}, {2, -1}, {INT_MAX, 2}, {2, INT_MAX}};
    for (size_t i = 0; i < COUNT(regions); i++)
        EXPECT_REFUSED(GL_INVALID_VALUE, copy(0, regions[i][0], 0, 0, regions[i][1]));
}

TEST(there_is_nothing_suitable_to_read) {
    new_texture(GL_RGBA8UI, 1);
    EXPECT_REFUSED(GL_INVALID_OPERATION, copy(0, 0, 0, 0, 1));
    new_strip(1);
    glReadBuffer(GL_NONE);
    EXPECT_REFUSED(GL_INVALID_OPERATION, copy(0, 0, 0, 0, 1));
}

TEST(raw_texels_are_copied_from_an_integer_texture_whatever_its_filters) {
    use_context(4, 3, 0, NULL);
    GLuint from = new_texture(GL_R32UI, 1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, LIST(GLuint, 0xff0000ff));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glCopyImageSubData(from, GL_TEXTURE_1D, 0, 0, 0, 0, new_strip(2), GL_TEXTURE_1D, 0, 1, 0, 0, 1, 1, 1);
    EXPECT_TEXELS(OLD, RED);
}
