// The points where the reference pages, the specification and Mesa disagree or are silent: see docs/differences.md.
#include "../support/strips.h"

#include <limits.h>
#include <math.h>

TEST(by_name_on_another_target_is_an_invalid_enum) {
    GLuint texture;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, 1, GL_RGBA8, 4, 4);
    EXPECT_ERROR(GL_INVALID_ENUM, glTextureSubImage1D(texture, 0, 0, 1, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyTextureSubImage1D(texture, 0, 0, 0, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTextureSubImage2D(new_strip(1), 0, 0, 0, 1, 1, PIXELS(RED)));
}

UPLOAD_TEST(formats_and_types_beyond_the_pages_are_accepted) {
    new_strip(2);
    upload(0, 0, 1, GL_BGRA, GL_UNSIGNED_BYTE, "\1\2\3\4");
    upload(0, 1, 1, GL_RG, GL_HALF_FLOAT, LIST(GLushort, 0x3c00, 0x3400)); // 1 and 0.25
    EXPECT_TEXELS(0x03020104, 0xff4000ff);
    new_texture(GL_DEPTH24_STENCIL8, 1);
    upload(0, 0, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, LIST(GLuint, 0xabcdef12));
    EXPECT_READ(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, GLuint, 0xabcdef12);
}

UPLOAD_TEST(depth_alone_keeps_the_stencil) {
    new_texture(GL_DEPTH24_STENCIL8, 1);
    upload(0, 0, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, LIST(GLuint, 0xabcdef12));
    upload(0, 0, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE, LIST(GLubyte, 0x34));
    EXPECT_READ(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, GLuint, 0x34343412);
}

TEST(exactly_the_legal_combinations_are_accepted) {
    static const GLubyte pixel[16];
    EACH(internal, internal_formats) {
        GLuint texture = new_texture(internal->value, 1);
        EACH(format, pixel_formats)
            EACH(type, pixel_types) {
                glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, format->value, type->value, pixel);
                GLenum error = glGetError();
                if (is_legal_upload(internal, format, type) != (error == GL_NO_ERROR))
                    fail(HERE, "%s/%s to %s gives error %#x", format->name, type->name, internal->name, error);
            }
        glDeleteTextures(1, &texture);
    }
}

TEST(the_misprinted_errors_do_not_happen) {
    new_bordered_strip(4);
    EXPECT_ERROR(GL_NO_ERROR, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, -5, -5, 1));       // "y < -b"
    EXPECT_ERROR(GL_NO_ERROR, upload(0, 0, 1, PIXELS(RED)));                              // "xoffset less than b"
    EXPECT_ERROR(GL_NO_ERROR, upload(0, 1, 0, PIXELS(RED)));                              // "width less than b"
    EXPECT_REFUSED(GL_INVALID_VALUE, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 0, 0, -1)); // not only "width < -b"
}

UPLOAD_TEST(clamping_follows_the_internal_format) {
    static const GLfloat values[] = {-3, -0.25f, 7, INFINITY};
    new_texture(GL_R8, 4);
    upload(0, 0, 4, GL_RED, GL_FLOAT, values);
    EXPECT_READ(GL_RED, GL_FLOAT, GLfloat, 0, 0, 1, 1);
    new_texture(GL_DEPTH_COMPONENT32F, 4);
    upload(0, 0, 4, GL_DEPTH_COMPONENT, GL_FLOAT, values);
    EXPECT_READ(GL_DEPTH_COMPONENT, GL_FLOAT, GLfloat, 0, 0, 1, 1);
    new_texture(GL_R16F, 4);
    upload(0, 0, 4, GL_RED, GL_FLOAT, values);
    EXPECT_READ(GL_RED, GL_FLOAT, GLfloat, -3, -0.25f, 7, INFINITY);
    new_texture(GL_R8_SNORM, 4);
    upload(0, 0, 4, GL_RED, GL_FLOAT, values);
    EXPECT_READ(GL_RED, GL_BYTE, GLbyte, -127, -32, 127, 127);
}

UPLOAD_TEST(signed_values_use_the_formula_that_keeps_zero) {
    new_texture(GL_R32F, 4);
    upload(0, 0, 4, GL_RED, GL_BYTE, LIST(GLbyte, -128, -127, 0, 127));
    EXPECT_READ(GL_RED, GL_FLOAT, GLfloat, -1, -1, 0, 1);
}

TEST(a_copy_from_outside_the_buffer_keeps_those_texels) {
    use_context(1, 5, 0, NULL);
    new_strip(8);
    PAINT(0, 0, RED);
    PAINT(15, 15, BLUE);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, -2, 0, 3);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 5, 15, 15, 3);
    static const int outside[][2] = {{0, -1}, {0, 16}, {16, 0}, {-8, 0}, {INT_MAX, 0}, {INT_MIN, 0}, {0, INT_MAX}};
    for (size_t i = 0; i < COUNT(outside); i++)
        glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, outside[i][0], outside[i][1], 8);
    EXPECT_TEXELS(OLD, OLD, RED, OLD, OLD, BLUE, OLD, OLD);
}

TEST(texels_never_given_a_value_are_zero) {
    new_strip(3);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 3, 0, RGBA_BYTES, NULL);
    EXPECT_TEXELS(0, 0, 0);
    new_strip(3);
    glTexStorage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 3);
    EXPECT_TEXELS(0, 0, 0);
}

UPLOAD_TEST(null_pixels_change_nothing_and_leave_a_debug_message) {
    use_context(4, 6, STRANDGL_DEBUG_CONTEXT, NULL);
    new_strip(2);
    upload(0, 0, 2, RGBA_BYTES, NULL);
    EXPECT_TEXELS(OLD, OLD);
    char text[300];
    EXPECT_EQUAL(glGetDebugMessageLog(1, sizeof text, NULL, NULL, NULL, NULL, NULL, text), 1);
    EXPECT_CONTAINS(text, "NULL");
}

UPLOAD_TEST(skipped_rows_apply_and_skipped_images_do_not) {
    GLubyte counting[64];
    for (size_t i = 0; i < sizeof counting; i++) counting[i] = i;
    new_strip(3);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 3);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 2);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 2);
    upload(0, 0, 1, GL_RGB, GL_UNSIGNED_BYTE, counting); // rows of 3 bytes, padded to 4
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 3);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    upload(0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, counting); // rows of 9 bytes, padded to 16
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    upload(0, 2, 1, GL_RGB, GL_UNSIGNED_BYTE, counting);
    EXPECT_TEXELS(0x08090aff, 0x202122ff, 0x121314ff);
}

TEST(reading_back_has_no_pixel_transfer_and_no_srgb_decoding) {
    new_texture(GL_SRGB8_ALPHA8, 1);
    upload(0, 0, 1, PIXELS(0x40506070));
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    EXPECT_TEXELS(0x40506070);
}

TEST(luminance_reads_back_as_red) {
    new_texture(GL_LUMINANCE8, 1);
    upload(0, 0, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, "\x40");
    EXPECT_TEXELS(0x400000ff);
}

TEST(reading_back_writes_no_padding) {
    new_strip(1);
    glPixelStorei(GL_PACK_ALIGNMENT, 8);
    EXPECT_READ(GL_RGB, GL_UNSIGNED_BYTE, GLubyte, 0x11, 0x22, 0x33, 0xee, 0xee, 0xee, 0xee, 0xee);
    GLubyte exact[3];
    EXPECT_ERROR(GL_NO_ERROR, glGetnTexImage(GL_TEXTURE_1D, 0, GL_RGB, GL_UNSIGNED_BYTE, 3, exact));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetnTexImage(GL_TEXTURE_1D, 0, GL_RGB, GL_UNSIGNED_BYTE, 2, exact));
}
