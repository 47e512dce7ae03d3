// What the reference pages of glTexSubImage1D and glTextureSubImage1D say that the calls do.
#include "../support/strips.h"

#include <string.h>

UPLOAD_TEST(replaces_its_region_and_nothing_else) {
    new_strip(6);
    upload(0, 2, 3, PIXELS(RED, GREEN, BLUE, WHITE));
    EXPECT_TEXELS(OLD, OLD, RED, GREEN, BLUE, OLD);
    EXPECT_EQUAL(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA8);
}

UPLOAD_TEST(reaches_both_ends) {
    new_strip(4);
    upload(0, 0, 1, PIXELS(RED));
    upload(0, 3, 1, PIXELS(BLUE));
    EXPECT_TEXELS(RED, OLD, OLD, BLUE);
}

UPLOAD_TEST(of_width_zero_does_nothing) {
    new_strip(2);
    for (int xoffset = 0; xoffset <= 2; xoffset++) upload(0, xoffset, 0, PIXELS(RED));
    EXPECT_TEXELS(OLD, OLD);
}

UPLOAD_TEST(changes_only_its_level) {
    new_strip(4);
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 2, 0, PIXELS(WHITE, WHITE));
    upload(1, 1, 1, PIXELS(RED));
    EXPECT_LEVEL(0, OLD, OLD, OLD, OLD);
    EXPECT_LEVEL(1, WHITE, RED);
}

UPLOAD_TEST(fills_immutable_storage) {
    glBindTexture(GL_TEXTURE_1D, 7);
    glTexStorage1D(GL_TEXTURE_1D, 2, GL_RGBA8, 4);
    upload(1, 0, 2, PIXELS(RED, GREEN));
    EXPECT_LEVEL(1, RED, GREEN);
}

UPLOAD_TEST(reaches_the_end_of_the_widest_texture) {
    int width = integer(GL_MAX_TEXTURE_SIZE);
    EXPECT(width >= 16384);
    GLuint texture = new_texture(GL_RGBA8, width);
    upload(0, width - 1, 1, PIXELS(0x01020304));
    GLubyte last[8];
    glGetTextureSubImage(texture, 0, width - 2, 0, 0, 2, 1, 1, RGBA_BYTES, sizeof last, last);
    EXPECT_VALUES(last, GLubyte, 0, 0, 0, 0, 1, 2, 3, 4);
}

TEST(goes_to_the_active_unit) {
    new_strip(1);
    glActiveTexture(GL_TEXTURE3);
    new_strip(1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED);
    glActiveTexture(GL_TEXTURE0);
    EXPECT_TEXELS(OLD);
}

TEST(goes_to_the_default_texture_when_none_is_bound) {
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 2, 0, PIXELS(OLD, OLD));
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, PIXELS(RED));
    EXPECT_TEXELS(OLD, RED);
}

TEST(by_name_needs_no_binding_at_any_time) {
    GLuint texture;
    glCreateTextures(GL_TEXTURE_1D, 1, &texture);
    glTextureStorage1D(texture, 1, GL_RGBA8, 2);
    glTextureSubImage1D(texture, 0, 1, 1, PIXELS(0x01020304));
    GLubyte texels[8];
    glGetTextureImage(texture, 0, RGBA_BYTES, sizeof texels, texels);
    EXPECT_VALUES(texels, GLubyte, 0, 0, 0, 0, 1, 2, 3, 4);
    EXPECT_EQUAL(integer(GL_TEXTURE_BINDING_1D), 0);
}

UPLOAD_TEST(shows_on_primitives_while_texturing_is_enabled) {
    new_strip(2);
    EXPECT(!glIsEnabled(GL_TEXTURE_1D));
    glEnable(GL_TEXTURE_1D);
    EXPECT(glIsEnabled(GL_TEXTURE_1D));
    EXPECT_EQUAL(sample(0.75f), OLD);
    upload(0, 1, 1, PIXELS(GREEN));
    EXPECT_EQUAL(sample(0.75f), GREEN);
    EXPECT_EQUAL(sample(0.25f), OLD);
    glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(5, 5), WHITE);
}

UPLOAD_TEST(does_not_reach_back_into_an_earlier_draw) {
    new_strip(1);
    glEnable(GL_TEXTURE_1D);
    glRectf(-1, -1, 0, 1);
    upload(0, 0, 1, PIXELS(GREEN));
    glRectf(0, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(0, 0), OLD);
    EXPECT_EQUAL(pixel_at(639, 0), GREEN);
}

UPLOAD_TEST(assembles_each_format_into_rgba) {
    static const GLenum formats[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA,     GL_RG,
                                     GL_RGB, GL_BGR,   GL_RGBA, GL_LUMINANCE, GL_LUMINANCE_ALPHA};
    new_strip(COUNT(formats));
    for (size_t i = 0; i < COUNT(formats); i++) upload(0, i, 1, formats[i], GL_UNSIGNED_BYTE, "\x10\x20\x30\x40");
    EXPECT_TEXELS(0x100000ff, 0x001000ff, 0x000010ff, 0x00000010, 0x102000ff, 0x102030ff, 0x302010ff, 0x10203040,
                  0x101010ff, 0x10101020);
}

// Each value is a fifth of its type's range, to the nearest step, and 255 / 5 is 0x33.
UPLOAD_TEST(scales_each_type_by_its_range) {
    new_texture(GL_R8, 7);
    upload(0, 0, 1, GL_RED, GL_UNSIGNED_BYTE, LIST(GLubyte, 51));
    upload(0, 1, 1, GL_RED, GL_BYTE, LIST(GLbyte, 25)); // 25 / 127 is 50.2 / 255
    upload(0, 2, 1, GL_RED, GL_UNSIGNED_SHORT, LIST(GLushort, 13107));
    upload(0, 3, 1, GL_RED, GL_SHORT, LIST(GLshort, 6553));
    upload(0, 4, 1, GL_RED, GL_UNSIGNED_INT, LIST(GLuint, 858993459));
    upload(0, 5, 1, GL_RED, GL_INT, LIST(GLint, 429496729));
    upload(0, 6, 1, GL_RED, GL_FLOAT, LIST(GLfloat, 0.2f));
    EXPECT_READ(GL_RED, GL_UNSIGNED_BYTE, GLubyte, 51, 50, 51, 51, 51, 51, 51);
}

// The fields are 1, 2, 3 and, if it fits, 4 from red to alpha (OpenGL 4.6, tables 8.9 to 8.11).
UPLOAD_TEST(unpacks_each_packed_type) {
    static const struct {
        GLenum type;
        uint32_t pixel, color;
    } rows[] = {
        {GL_UNSIGNED_BYTE_3_3_2, 1 << 5 | 2 << 2 | 3, 0x2449ffff},
        {GL_UNSIGNED_BYTE_2_3_3_REV, 3 << 6 | 2 << 3 | 1, 0x2449ffff},
        {GL_UNSIGNED_SHORT_5_6_5, 1 << 11 | 2 << 5 | 3, 0x080819ff},
        {GL_UNSIGNED_SHORT_5_6_5_REV, 3 << 11 | 2 << 5 | 1, 0x080819ff},
        {GL_UNSIGNED_SHORT_4_4_4_4, 0x1234, 0x11223344},
        {GL_UNSIGNED_SHORT_4_4_4_4_REV, 0x4321, 0x11223344},
        {GL_UNSIGNED_SHORT_5_5_5_1, 1 << 11 | 2 << 6 | 3 << 1 | 1, 0x081019ff},
        {GL_UNSIGNED_SHORT_1_5_5_5_REV, 3 << 10 | 2 << 5 | 1, 0x08101900},
        {GL_UNSIGNED_INT_8_8_8_8, 0x01020304, 0x01020304},
        {GL_UNSIGNED_INT_8_8_8_8_REV, 0x04030201, 0x01020304},
        {GL_UNSIGNED_INT_10_10_10_2, 4 << 22 | 8 << 12 | 12 << 2 | 1, 0x01020355},
        {GL_UNSIGNED_INT_2_10_10_10_REV, 1 << 30 | 12 << 20 | 8 << 10 | 4, 0x01020355},
    };
    new_texture(GL_RGBA8, 1);
    for (size_t i = 0; i < COUNT(rows); i++) {
        upload(0, 0, 1, find_type(rows[i].type)->packed == 3 ? GL_RGB : GL_RGBA, rows[i].type, &rows[i].pixel);
        EXPECT_TEXELS(rows[i].color);
    }
}

UPLOAD_TEST(rounds_to_nearest) {
    new_texture(GL_R8, 4);
    upload(0, 0, 2, GL_RED, GL_FLOAT, LIST(GLfloat, 100.49f / 255, 100.51f / 255));
    upload(0, 2, 2, GL_RED, GL_UNSIGNED_SHORT, LIST(GLushort, 128, 129)); // a step is 257
    EXPECT_READ(GL_RED, GL_UNSIGNED_BYTE, GLubyte, 100, 101, 0, 1);
}

UPLOAD_TEST(keeps_every_bit_of_an_integer) {
    new_texture(GL_R32UI, 2);
    upload(0, 0, 2, GL_RED_INTEGER, GL_UNSIGNED_INT, LIST(GLuint, 0xfffffffd, 16777217));
    EXPECT_READ(GL_RED_INTEGER, GL_UNSIGNED_INT, GLuint, 0xfffffffd, 16777217);
    new_texture(GL_R8I, 3);
    upload(0, 0, 3, GL_RED_INTEGER, GL_INT, LIST(GLint, -1000, -5, 1000));
    EXPECT_READ(GL_RED_INTEGER, GL_INT, GLint, -128, -5, 127);
}

UPLOAD_TEST(takes_depth_and_stencil) {
    new_texture(GL_DEPTH_COMPONENT16, 2);
    upload(0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, LIST(GLfloat, 0.2f));
    EXPECT_READ(GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, GLushort, 0, 13107);
    new_texture(GL_STENCIL_INDEX8, 2);
    upload(0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, LIST(GLubyte, 0xa5));
    EXPECT_READ(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, GLubyte, 0, 0xa5);
}

UPLOAD_TEST(takes_an_unaligned_pointer) {
    _Alignas(16) char memory[1 + 4 * sizeof(GLfloat)];
    memcpy(memory + 1, LIST(GLfloat, 1, 0.2f, 0, 1), 4 * sizeof(GLfloat));
    new_strip(1);
    upload(0, 0, 1, GL_RGBA, GL_FLOAT, memory + 1);
    EXPECT_TEXELS(0xff3300ff);
}

static void set_index_maps(void) {
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, LIST(GLfloat, 0, 0.2f, 0.4f, 0.6f));
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, LIST(GLfloat, 1, 0));
    glPixelMapfv(GL_PIXEL_MAP_I_TO_B, 1, LIST(GLfloat, 0.8f));
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, LIST(GLfloat, 1));
}
enum { INDEX_0 = 0x00ffccff, INDEX_1 = 0x3300ccff, INDEX_2 = 0x66ffccff, INDEX_3 = 0x9900ccff };

UPLOAD_TEST(shifts_offsets_and_maps_color_indices) {
    new_strip(4);
    set_index_maps();
    upload(0, 0, 2, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, LIST(GLubyte, 2, 5)); // an index wraps round each table
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    upload(0, 2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, LIST(GLubyte, 1));
    glPixelTransferi(GL_INDEX_SHIFT, -2);
    upload(0, 3, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, LIST(GLushort, 12));
    EXPECT_TEXELS(INDEX_2, INDEX_1, INDEX_3, INDEX_0);
}

UPLOAD_TEST(reads_bitmaps_from_either_end_of_a_byte) {
    new_strip(6);
    set_index_maps();
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 6);
    upload(0, 0, 3, GL_COLOR_INDEX, GL_BITMAP, LIST(GLubyte, 0x02, 0x80));
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    upload(0, 3, 3, GL_COLOR_INDEX, GL_BITMAP, LIST(GLubyte, 0x80, 0x01));
    EXPECT_TEXELS(INDEX_1, INDEX_0, INDEX_1, INDEX_0, INDEX_1, INDEX_1);
}

UPLOAD_TEST(obeys_pixel_store) {
    new_texture(GL_R16, 3);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
    upload(0, 0, 1, GL_RED, GL_UNSIGNED_SHORT, LIST(GLushort, 1, 2, 0x1234));
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    upload(0, 1, 2, GL_RED, GL_UNSIGNED_SHORT, LIST(GLushort, 1, 2, 0x1234, 0xabcd));
    EXPECT_READ(GL_RED, GL_UNSIGNED_SHORT, GLushort, 0x1234, 0x3412, 0xcdab);
}

// The components that a format lacks are filled in first, so scale and bias reach them too.
UPLOAD_TEST(scales_biases_and_clamps) {
    new_strip(3);
    glPixelTransferf(GL_RED_SCALE, 2);
    glPixelTransferf(GL_GREEN_BIAS, 0.2f);
    glPixelTransferf(GL_BLUE_BIAS, -0.2f);
    glPixelTransferf(GL_ALPHA_SCALE, 0.4f);
    upload(0, 0, 2, GL_RED, GL_UNSIGNED_BYTE, LIST(GLubyte, 0x21, 0x90));
    upload(0, 2, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, LIST(GLubyte, 0x40));
    EXPECT_TEXELS(0x42330066, 0xff330066, 0x80730d66);
}

UPLOAD_TEST(maps_colors) {
    new_strip(2);
    for (GLenum map = GL_PIXEL_MAP_R_TO_R; map <= GL_PIXEL_MAP_A_TO_A; map++)
        glPixelMapfv(map, 3, LIST(GLfloat, 1, 0.2f, 0));
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    upload(0, 0, 2, PIXELS(0x0080ff00, 0x3f40bfc0)); // an entry is chosen by rounding twice the component
    EXPECT_TEXELS(0xff3300ff, 0xff333300);
}
