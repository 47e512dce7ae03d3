// Border texels are kept, addressed from -1 and sampled (OpenGL 1.5, sections 3.8.1, 3.8.2 and 3.8.8).
#include "../support/strips.h"

TEST(the_width_includes_the_border) {
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 4, 1, PIXELS(RED, WHITE, BLACK, BLUE));
    EXPECT_EQUAL(level_parameter(GL_TEXTURE_BORDER), 1);
    EXPECT_TEXELS(RED, WHITE, BLACK, BLUE);
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 6, 2, RGBA_BYTES, NULL));
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 1, 1, RGBA_BYTES, NULL));
}

UPLOAD_TEST(offsets_run_from_minus_one) {
    new_bordered_strip(6);
    upload(0, -1, 2, PIXELS(RED, GREEN));
    upload(0, 4, 1, PIXELS(BLUE));
    EXPECT_TEXELS(RED, GREEN, OLD, OLD, OLD, BLUE);
    EXPECT_REFUSED(GL_INVALID_VALUE, upload(0, -2, 1, PIXELS(WHITE)));
    EXPECT_REFUSED(GL_INVALID_VALUE, upload(0, 4, 2, PIXELS(WHITE, WHITE)));
}

TEST(a_copy_reaches_the_border) {
    PAINT(0, 0, RED, GREEN, BLUE, WHITE);
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 0, 0, 4, 1);
    EXPECT_TEXELS(RED, GREEN, BLUE, WHITE);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, -1, 3, 0, 1);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 2, 0, 0, 1);
    EXPECT_TEXELS(WHITE, GREEN, BLUE, RED);
    EXPECT_EQUAL(level_parameter(GL_TEXTURE_BORDER), 1);
    EXPECT_REFUSED(GL_INVALID_VALUE, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, -2, 0, 0, 1));
    EXPECT_REFUSED(GL_INVALID_VALUE, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 4));
}

static void use_wrap_mode(GLenum filter, GLenum wrap) {
    new_bordered_strip(4);
    upload(0, -1, 4, PIXELS(0x800000ff, 0x004000ff, 0x002000ff, 0x0000c0ff));
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, wrap);
    glTexParameterfv(GL_TEXTURE_1D, GL_TEXTURE_BORDER_COLOR, LIST(GLfloat, 1, 1, 1, 1));
}

TEST(clamping_blends_half_of_the_border_texel_at_the_edge) {
    use_wrap_mode(GL_LINEAR, GL_CLAMP);
    EXPECT_EQUAL(sample(-3), 0x402000ff);
    EXPECT_EQUAL(sample(1), 0x001060ff);
}

TEST(clamping_to_the_border_takes_its_texel_and_not_the_border_color) {
    use_wrap_mode(GL_NEAREST, GL_CLAMP_TO_BORDER);
    EXPECT_EQUAL(sample(-0.5f), 0x800000ff);
    EXPECT_EQUAL(sample(1.5f), 0x0000c0ff);
    EXPECT_EQUAL(sample(0.25f), 0x004000ff);
}

TEST(the_other_wrap_modes_never_reach_the_border) {
    use_wrap_mode(GL_LINEAR, GL_REPEAT);
    EXPECT_EQUAL(sample(0), 0x003000ff);
    use_wrap_mode(GL_LINEAR, GL_CLAMP_TO_EDGE);
    EXPECT_EQUAL(sample(0), 0x004000ff);
}
