// The errors on the reference pages of glTexSubImage1D and glTextureSubImage1D. None may change the texture.
#include "../support/strips.h"

#include <limits.h>

static const GLubyte ANY[64] = {1, 2, 3, 4, 5, 6, 7, 8};

TEST(target_is_not_1d) {
    new_strip(4);
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_1D_ARRAY, GL_PROXY_TEXTURE_1D, 0, GL_RGBA};
    for (size_t i = 0; i < COUNT(targets); i++)
        EXPECT_REFUSED(GL_INVALID_ENUM, glTexSubImage1D(targets[i], 0, 0, 1, RGBA_BYTES, ANY));
}

TEST(name_is_not_a_texture) {
    GLuint deleted = new_strip(4), never_bound;
    glDeleteTextures(1, &deleted);
    EXPECT_REFUSED(GL_INVALID_OPERATION, glTextureSubImage1D(deleted, 0, 0, 1, RGBA_BYTES, ANY));
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 1, 0, PIXELS(OLD));
    glGenTextures(1, &never_bound);
    const GLuint names[] = {0, never_bound, 12345, UINT_MAX};
    for (size_t i = 0; i < COUNT(names); i++)
        EXPECT_REFUSED(GL_INVALID_OPERATION, glTextureSubImage1D(names[i], 0, 0, 1, RGBA_BYTES, ANY));
}

UPLOAD_TEST(format_is_not_a_format) {
    new_strip(4);
    static const GLenum formats[] = {0, 4, GL_RGBA8, GL_INTENSITY, GL_FLOAT};
    for (size_t i = 0; i < COUNT(formats); i++)
        EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, formats[i], GL_UNSIGNED_BYTE, ANY));
}

UPLOAD_TEST(type_is_not_a_type) {
    new_strip(4);
    static const GLenum types[] = {0, GL_DOUBLE, GL_2_BYTES, GL_RGBA};
    for (size_t i = 0; i < COUNT(types); i++) EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_RGBA, types[i], ANY));
}

UPLOAD_TEST(bitmap_is_not_of_indices) {
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_RGBA, GL_BITMAP, ANY));
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_LUMINANCE, GL_BITMAP, ANY));
    new_texture(GL_STENCIL_INDEX8, 4);
    EXPECT_REFUSED(GL_INVALID_ENUM, upload(0, 0, 1, GL_STENCIL_INDEX, GL_BITMAP, ANY));
}

UPLOAD_TEST(level_is_out_of_range) {
    new_strip(4);
    const GLint levels[] = {-1, INT_MIN, __builtin_ctz(integer(GL_MAX_TEXTURE_SIZE)) + 1, INT_MAX};
    for (size_t i = 0; i < COUNT(levels); i++)
        EXPECT_REFUSED(GL_INVALID_VALUE, upload(levels[i], 0, 1, RGBA_BYTES, ANY));
}

UPLOAD_TEST(region_is_outside_the_texture) {
    new_strip(4);
    // The last three overflow 32 bits.
    static const int regions[][2] = {{-1, 1}, {-1, 0},      {0, 5},       {3, 2},       {4, 1},
                                     {5, 0},  {INT_MIN, 1}, {1, INT_MAX}, {INT_MAX, 2}, {INT_MAX, INT_MAX}};
    for (size_t i = 0; i < COUNT(regions); i++)
        EXPECT_REFUSED(GL_INVALID_VALUE, upload(0, regions[i][0], regions[i][1], RGBA_BYTES, ANY));
}

UPLOAD_TEST(width_is_negative) {
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_VALUE, upload(0, 2, -1, RGBA_BYTES, ANY));
    EXPECT_REFUSED(GL_INVALID_VALUE, upload(0, 0, INT_MIN, RGBA_BYTES, ANY));
}

UPLOAD_TEST(level_was_never_defined) {
    glBindTexture(GL_TEXTURE_1D, 5);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, RGBA_BYTES, ANY));
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 0, RGBA_BYTES, ANY));
    glTexImage1D(GL_PROXY_TEXTURE_1D, 0, GL_RGBA8, 4, 0, RGBA_BYTES, NULL);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, RGBA_BYTES, ANY));
    new_strip(4);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(1, 0, 1, RGBA_BYTES, ANY));
}

UPLOAD_TEST(packed_type_does_not_fit_the_format) {
    new_strip(4);
    EACH(type, pixel_types)
        EACH(format, pixel_formats) {
            if (type->packed < 3 || format->kind != COLOR || format->value == GL_ABGR_EXT) continue;
            bool fits =
                type->packed == 3 ? format->value == GL_RGB : format->value == GL_RGBA || format->value == GL_BGRA;
            if (fits)
                EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 1, format->value, type->value, ANY));
            else
                EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 1, 1, format->value, type->value, ANY));
        }
}

UPLOAD_TEST(pixels_are_of_another_kind_than_the_texture) {
    static const GLenum pairs[][2] = {
        {GL_RGBA8, GL_STENCIL_INDEX},
        {GL_DEPTH_COMPONENT16, GL_STENCIL_INDEX},
        {GL_DEPTH24_STENCIL8, GL_STENCIL_INDEX},
        {GL_STENCIL_INDEX8, GL_RED},
        {GL_RGBA8, GL_DEPTH_COMPONENT},
        {GL_DEPTH_COMPONENT16, GL_RED},
        {GL_RGBA8, GL_RGBA_INTEGER},
        {GL_RGBA8UI, GL_RGBA},
    };
    for (size_t i = 0; i < COUNT(pairs); i++) {
        new_texture(pairs[i][0], 4);
        EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, pairs[i][1], GL_UNSIGNED_BYTE, ANY));
    }
}

UPLOAD_TEST(buffer_is_mapped) {
    new_strip(4);
    new_unpack_buffer(sizeof ANY, ANY);
    EXPECT(glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_ONLY));
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, RGBA_BYTES, NULL));
    EXPECT(glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER));
    EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 1, RGBA_BYTES, NULL));
}

UPLOAD_TEST(buffer_is_too_short) {
    new_strip(4);
    new_unpack_buffer(8, ANY);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 3, RGBA_BYTES, NULL));
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 2, RGBA_BYTES, OFFSET(1)));
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, RGBA_BYTES, OFFSET(-4)));
    EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 2, RGBA_BYTES, NULL));
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 2, RGBA_BYTES, NULL));
    // These skip 2^64 bytes, which must not wrap round to none.
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 1 << 30);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1 << 30);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, sizeof ANY, ANY, GL_STATIC_DRAW);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, GL_RGBA, GL_FLOAT, NULL));
}

UPLOAD_TEST(buffer_offset_splits_a_datum) {
    new_strip(4);
    new_unpack_buffer(sizeof ANY, ANY);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, GL_RGBA, GL_FLOAT, OFFSET(2)));
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, OFFSET(1)));
    EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 1, GL_RGBA, GL_FLOAT, OFFSET(4)));
    EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 1, RGBA_BYTES, OFFSET(1)));
}

TEST(all_three_calls_are_errors_between_begin_and_end) {
    GLuint texture = new_strip(1);
    for (int call = 0; call < 3; call++) {
        glBegin(GL_POINTS);
        if (call == 0) glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, RGBA_BYTES, ANY);
        if (call == 1) glTextureSubImage1D(texture, 0, 0, 1, RGBA_BYTES, ANY);
        if (call == 2) glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1);
        glEnd();
        EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
        EXPECT_TEXELS(OLD);
    }
}

TEST(the_first_error_is_kept_until_it_is_fetched) {
    new_strip(4);
    glTexSubImage1D(GL_TEXTURE_2D, 0, 0, 1, RGBA_BYTES, ANY);
    glTexSubImage1D(GL_TEXTURE_1D, -1, 0, 1, RGBA_BYTES, ANY);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    EXPECT_EQUAL(glGetError(), GL_INVALID_ENUM);
    EXPECT_TEXELS(RED, OLD, OLD, OLD);
}
