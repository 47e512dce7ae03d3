// The imaging subset on the way into a 1D texture (OpenGL 1.5, section 3.6.5). Every test runs through all three calls.
#include "../support/strips.h"

static bool by_copy;

static void put(GLint xoffset, const uint32_t *colors, size_t count) {
    if (!by_copy) return upload(0, xoffset, count, RGBA_BYTES, to_bytes(colors, count));
    paint(2, 2, colors, count);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, xoffset, 2, 2, count);
}

#define PUT(xoffset, ...) put(xoffset, COLORS(__VA_ARGS__))
#define IMAGING_TEST(name)                                                                                             \
    static void name(void);                                                                                            \
    TEST(name##_by_copy) {                                                                                             \
        by_copy = true;                                                                                                \
        name();                                                                                                        \
    }                                                                                                                  \
    UPLOAD_TEST(name)

static void enable_filter(GLenum border_mode) {
    glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_INTENSITY, 3, GL_LUMINANCE, GL_FLOAT,
                          LIST(GLfloat, 0.5f, 0.25f, 0.125f));
    glConvolutionParameteri(GL_CONVOLUTION_1D, GL_CONVOLUTION_BORDER_MODE, border_mode);
    glEnable(GL_CONVOLUTION_1D);
}

static void swap_red_and_green(void) {
    glMatrixMode(GL_COLOR);
    glLoadMatrixf(LIST(GLfloat, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1));
}

IMAGING_TEST(a_color_table_replaces_each_component) {
    new_strip(2);
    glColorTable(GL_COLOR_TABLE, GL_RGBA, 4, PIXELS(0x10111213, 0x20212223, 0x30313233, 0x40414243));
    PUT(0, 0x0055aaff);
    glEnable(GL_COLOR_TABLE);
    PUT(1, 0x2a2baaff); // three times 0x2a / 255 rounds down, and three times 0x2b / 255 up
    EXPECT_TEXELS(0x0055aaff, 0x10213243);
}

IMAGING_TEST(a_luminance_table_leaves_alpha) {
    new_strip(1);
    glColorTable(GL_COLOR_TABLE, GL_LUMINANCE, 2, GL_LUMINANCE, GL_UNSIGNED_BYTE, "\x11\x22");
    glEnable(GL_COLOR_TABLE);
    PUT(0, 0xff00ff77);
    EXPECT_TEXELS(0x22112277);
}

IMAGING_TEST(a_reducing_convolution_narrows_the_region) {
    new_strip(3);
    enable_filter(GL_REDUCE);
    PUT(1, 0x80000080, 0x00800080, 0x00008080, 0x40404080); // four pixels make two texels, which fit
    EXPECT_TEXELS(OLD, 0x40201070, 0x08482870);
    EXPECT_REFUSED(GL_INVALID_VALUE, PUT(2, RED, RED, RED, RED));
}

IMAGING_TEST(a_convolution_with_a_constant_border_keeps_the_width) {
    new_strip(2);
    enable_filter(GL_CONSTANT_BORDER);
    glConvolutionParameterfv(GL_CONVOLUTION_1D, GL_CONVOLUTION_BORDER_COLOR, LIST(GLfloat, 0, 0, 0, 64 / 255.0f));
    PUT(0, 0x80000000, 0x00800000);
    EXPECT_TEXELS(0x20100020, 0x40200008);
}

IMAGING_TEST(a_convolution_can_replicate_the_end_pixels) {
    new_strip(2);
    enable_filter(GL_REPLICATE_BORDER);
    PUT(0, 0x80000000, 0x00800000);
    EXPECT_TEXELS(0x60100000, 0x40300000);
}

IMAGING_TEST(a_2d_filter_does_not_apply) {
    new_strip(1);
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_INTENSITY, 1, 1, GL_LUMINANCE, GL_FLOAT, LIST(GLfloat, 0.5f));
    glEnable(GL_CONVOLUTION_2D);
    PUT(0, RED);
    EXPECT_TEXELS(RED);
}

IMAGING_TEST(the_color_matrix_has_its_own_scale_and_bias) {
    new_strip(1);
    swap_red_and_green();
    glPixelTransferf(GL_POST_COLOR_MATRIX_RED_SCALE, 0.5f);
    glPixelTransferf(GL_POST_COLOR_MATRIX_BLUE_BIAS, 0.2f);
    PUT(0, 0x10402030);
    EXPECT_TEXELS(0x20105330);
}

// Red takes this path: 0.2, scaled to 0.8; the first table's last entry, 0.8; halved by the filter, 0.4; biased to 0.6;
// entry 2 of the second table, 0.2; moved to green by the matrix; entry 1 of the third table.
IMAGING_TEST(the_stages_run_in_order) {
    static const GLenum tables[] = {GL_COLOR_TABLE, GL_POST_CONVOLUTION_COLOR_TABLE, GL_POST_COLOR_MATRIX_COLOR_TABLE};
    new_strip(1);
    glColorTable(tables[0], GL_RGB, 2, PIXELS(0, 0xcc000000));
    glColorTable(tables[1], GL_RGB, 4, PIXELS(0, 0xff000000, 0x33000000, 0xff000000));
    glColorTable(tables[2], GL_RGB, 4, PIXELS(0x01020300, 0x00770000, 0, 0));
    for (size_t i = 0; i < COUNT(tables); i++) glEnable(tables[i]);
    glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_LUMINANCE, 1, GL_LUMINANCE, GL_FLOAT, LIST(GLfloat, 0.5f));
    glEnable(GL_CONVOLUTION_1D);
    swap_red_and_green();
    glPixelTransferf(GL_RED_SCALE, 4);
    glPixelTransferf(GL_POST_CONVOLUTION_RED_BIAS, 0.2f);
    PUT(0, 0x330000ff);
    EXPECT_TEXELS(0x017703ff);
}

IMAGING_TEST(the_histogram_counts_what_passes) {
    new_strip(3);
    glHistogram(GL_HISTOGRAM, 2, GL_RGB, GL_FALSE);
    glEnable(GL_HISTOGRAM);
    PUT(0, RED, WHITE, 0x80807fff);
    EXPECT_TEXELS(RED, WHITE, 0x80807fff);
    GLuint counts[2][3];
    glGetHistogram(GL_HISTOGRAM, GL_TRUE, GL_RGB, GL_UNSIGNED_INT, counts);
    EXPECT_VALUES(counts, GLuint, 0, 1, 2, 3, 2, 1);
}

IMAGING_TEST(minmax_finds_the_extremes_and_a_sink_discards_the_pixels) {
    new_strip(2);
    glMinmax(GL_MINMAX, GL_RGBA, GL_TRUE);
    glEnable(GL_MINMAX);
    PUT(0, 0x10802040, 0x30200590);
    EXPECT_TEXELS(OLD, OLD);
    GLubyte extremes[8];
    glGetMinmax(GL_MINMAX, GL_TRUE, RGBA_BYTES, extremes);
    EXPECT_VALUES(extremes, GLubyte, 0x10, 0x20, 0x05, 0x40, 0x30, 0x80, 0x20, 0x90);
}

TEST(a_new_image_has_the_width_that_the_convolution_leaves) {
    enable_filter(GL_REDUCE);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 3, 0, PIXELS(0x80000000, 0x00800000, 0x00008000));
    EXPECT_TEXELS(0x40201000);
}

TEST(a_copy_that_reaches_outside_the_buffer_counts_and_changes_only_what_is_inside) {
    new_strip(4);
    PAINT(0, 0, RED, WHITE);
    glHistogram(GL_HISTOGRAM, 2, GL_LUMINANCE, GL_FALSE);
    glEnable(GL_HISTOGRAM);
    swap_red_and_green();
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, -2, 0, 4);
    EXPECT_TEXELS(OLD, OLD, GREEN, WHITE);
    GLuint counts[2];
    glGetHistogram(GL_HISTOGRAM, GL_TRUE, GL_LUMINANCE, GL_UNSIGNED_INT, counts);
    EXPECT_VALUES(counts, GLuint, 1, 1);
}

TEST(a_list_keeps_a_row_that_only_convolution_makes_narrow_enough) {
    static GLubyte row[1 << 17];
    GLint width = integer(GL_MAX_TEXTURE_SIZE);
    EXPECT(width + 6 <= (GLint)sizeof row);
    GLuint texture = new_texture(GL_R8, width);
    glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_LUMINANCE, 7, GL_LUMINANCE, GL_FLOAT,
                          LIST(GLfloat, 0, 0, 0, 0, 0, 0, 1));
    glEnable(GL_CONVOLUTION_1D);
    row[width + 5] = 99;
    glNewList(1, GL_COMPILE);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, width + 6, GL_RED, GL_UNSIGNED_BYTE, row);
    glEndList();
    EXPECT_ERROR(GL_NO_ERROR, glCallList(1));
    GLubyte last = 0;
    glGetTextureSubImage(texture, 0, width - 1, 0, 0, 1, 1, 1, GL_RED, GL_UNSIGNED_BYTE, 1, &last);
    EXPECT_EQUAL(last, 99);
}
