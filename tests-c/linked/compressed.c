// Compressed images through every command that takes them. tests/pixel checks the codec itself.
#include "../support/strips.h"

#include <string.h>

enum {
    DXT1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
    DXT1_ALPHA = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT,
    DXT3 = GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
    DXT5 = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,
    SRGB_DXT1 = GL_COMPRESSED_SRGB_S3TC_DXT1_EXT,
    SRGB_DXT5 = GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT,
};

// DXT1 blocks of one colour: the first end, which every code of 0 selects.
enum { RED_BLOCK = 0xf800, GREEN_BLOCK = 0x07e0, BLUE_BLOCK = 0x001f, WHITE_BLOCK = 0xffff };
// The imageSize and data arguments for such blocks.
#define BLOCKS(...) sizeof LIST(uint64_t, __VA_ARGS__), LIST(uint64_t, __VA_ARGS__)
#define EXPECT_BLOCKS(target, ...) EXPECT_VALUES(read_blocks(target), uint64_t, __VA_ARGS__)

static GLuint new_bound(GLenum target) {
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    return name;
}

// Starts a context with a 2D texture of two by two blocks.
static GLuint use_four_blocks(int width, int height) {
    use_context(4, 5, 0, "GL_EXT_texture_compression_s3tc");
    GLuint name = new_bound(GL_TEXTURE_2D);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, width, height, 0,
                           BLOCKS(RED_BLOCK, GREEN_BLOCK, BLUE_BLOCK, WHITE_BLOCK));
    return name;
}

static GLint level_value(GLenum target, int level, GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

static const void *read_blocks(GLenum target) {
    static uint64_t blocks[32];
    memset(blocks, 0, sizeof blocks);
    glGetCompressedTexImage(target, 0, blocks);
    EXPECT_NO_ERROR();
    return blocks;
}

// The format, type and pointer arguments for up to 256 pixels of one colour.
#define FILLED(color) GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, filled(color)
static const uint32_t *filled(uint32_t color) {
    static uint32_t pixels[256];
    for (size_t i = 0; i < COUNT(pixels); i++)
        pixels[i] = color;
    return pixels;
}

TEST(blocks_read_back_byte_for_byte_in_every_format_and_size) {
    use_four_blocks(8, 8);
    GLubyte given[9 * 16], read[sizeof given + 1];
    for (size_t i = 0; i < sizeof given; i++)
        given[i] = (GLubyte)(i * 151 + 7);
    for (int kind = 0; kind < 8; kind++)
        for (int size = 0; size < 100; size++) {
            int format = kind < 4 ? DXT1 + kind : SRGB_DXT1 + kind - 4, width = size % 10, height = size / 10;
            int bytes = (width + 3) / 4 * ((height + 3) / 4) * (kind % 4 < 2 ? 8 : 16);
            EXPECT_ERROR(GL_INVALID_VALUE,
                         glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, bytes + 8, given));
            glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, bytes, given);
            EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), format);
            EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED), GL_TRUE);
            EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), bytes);
            EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_ALPHA_SIZE), LIST(int, 0, 1, 4, 8)[kind % 4]);
            memset(read, 0x55, sizeof read);
            glGetnCompressedTexImage(GL_TEXTURE_2D, 0, bytes, read);
            EXPECT(memcmp(given, read, bytes) == 0 && read[bytes] == 0x55);
        }
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetnCompressedTexImage(GL_TEXTURE_2D, 0, sizeof given - 1, read));
}

static uint32_t drawn(float s, float t) {
    glEnable(GL_TEXTURE_2D);
    glTexCoord2f(s, t);
    glRectf(-1, -1, 1, 1);
    return pixel_at(3, 3);
}

TEST(blocks_are_decoded_for_reading_and_drawing) {
    GLuint name = use_four_blocks(7, 5);
    EXPECT(texel_at(name, 0, 3, 3, 0) == RED && texel_at(name, 0, 4, 3, 0) == GREEN &&
           texel_at(name, 0, 6, 4, 0) == WHITE);
    EXPECT_EQUAL(drawn(0.8f, 0.3f), GREEN);
    // Equal ends, and every code 3.
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 1, 1, 0, BLOCKS(0xffffffffffffffff));
    EXPECT_EQUAL(drawn(0, 0), BLACK);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1_ALPHA, 1, 1, 0, BLOCKS(0xffffffffffffffff));
    EXPECT_EQUAL(drawn(0, 0), 0);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, SRGB_DXT5, 2, 2, 0, BLOCKS(0x80, 16 << 11));
    EXPECT(texel_at(name, 0, 1, 1, 0) == 0x84000080 && drawn(0, 0) == 0x3b000080);
}

TEST(pixels_are_encoded_and_texels_are_what_their_blocks_decode_to) {
    GLuint name = use_four_blocks(8, 8);
    GLubyte pixels[6][7][4], first[sizeof pixels], second[sizeof pixels];
    for (size_t i = 0; i < sizeof pixels; i++)
        ((GLubyte *)pixels)[i] = (GLubyte)(i * i * 37);
    for (GLenum format = DXT1; format <= DXT5; format++)
        for (int given = 0; given < 2; given++) {
            glTexImage2D(GL_TEXTURE_2D, 0, format, 7, 6, 0, RGBA_BYTES, given ? pixels : NULL);
            glGetTexImage(GL_TEXTURE_2D, 0, RGBA_BYTES, first);
            glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 7, 6, 0, format < DXT3 ? 32 : 64,
                                   read_blocks(GL_TEXTURE_2D));
            glGetTexImage(GL_TEXTURE_2D, 0, RGBA_BYTES, second);
            EXPECT(memcmp(first, second, sizeof first) == 0 && memcmp(first, pixels, sizeof first) != 0);
        }
    glPixelTransferf(GL_RED_SCALE, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, DXT3, 2, 1, 0, PIXELS(0xff00ff10, 0xffff00f0));
    EXPECT(texel_at(name, 0, 0, 0, 0) == 0x0000ff11 && texel_at(name, 0, 1, 0, 0) == 0x00ff00ee);
}

TEST(updates_take_whole_blocks_and_leave_the_others_alone) {
    GLuint name = use_four_blocks(7, 6);
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 4, 4, FILLED(BLACK)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 2, 4, FILLED(BLACK)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 2, 0, 0, 4, 4));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 4, DXT1, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, DXT1_ALPHA, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_VALUE, glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 4, DXT1, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_VALUE, glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, DXT1, BLOCKS(0, 0)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glClearTexImage(name, 0, PIXELS(BLACK)));
    EXPECT_BLOCKS(GL_TEXTURE_2D, RED_BLOCK, GREEN_BLOCK, BLUE_BLOCK, WHITE_BLOCK);

    glCompressedTextureSubImage2D(name, 0, 4, 4, 3, 2, DXT1, BLOCKS(RED_BLOCK));
    EXPECT_EQUAL(texel_at(name, 0, 6, 5, 0), RED);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 3, 4, FILLED(WHITE));
    EXPECT_BLOCKS(GL_TEXTURE_2D, RED_BLOCK, 0xffffffff, BLUE_BLOCK, RED_BLOCK);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 4, 0, 0, 4, 2);
    EXPECT_BLOCKS(GL_TEXTURE_2D, RED_BLOCK, 0xffffffff, 0, RED_BLOCK);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 2, FILLED(GREEN)); // at the corner, part of a block is allowed
    EXPECT(texel_at(name, 0, 0, 1, 0) == GREEN && texel_at(name, 0, 1, 1, 0) == RED);
    PAINT(0, 0, WHITE);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, DXT1, 0, 0, 1, 1, 0);
    EXPECT_BLOCKS(GL_TEXTURE_2D, 0xffffffff);
}

TEST(blocks_pass_through_buffers_and_lists) {
    use_four_blocks(8, 8);
    GLuint buffer = new_unpack_buffer(35, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetCompressedTexImage(GL_TEXTURE_2D, 0, OFFSET(4)));
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, OFFSET(3));
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 8, 4, 0, 16, OFFSET(20)));
    uint64_t block = RED_BLOCK;
    glNewList(1, GL_COMPILE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 8, 0, 16, OFFSET(19));
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 4, 4, 4, DXT1, 8, &block);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 1024, 1024, 0, 8, &block);
    glEndList();
    EXPECT_BLOCKS(GL_TEXTURE_2D, RED_BLOCK, GREEN_BLOCK, BLUE_BLOCK, WHITE_BLOCK);
    block = 0;
    glDeleteBuffers(1, &buffer);
    EXPECT_ERROR(GL_INVALID_VALUE, glCallList(1));
    EXPECT_BLOCKS(GL_TEXTURE_2D, BLUE_BLOCK, RED_BLOCK, 0);
}

TEST(pixel_storage_applies_once_the_block_is_described) {
    GLuint name = use_four_blocks(8, 8);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 10);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 4);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 4);
    const uint64_t blocks[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 8, 8, 0, 32, blocks);
    EXPECT_BLOCKS(GL_TEXTURE_2D, 1, 2, 3, 4);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 8);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, 4);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 8, 8, 0, 32, blocks);
    EXPECT_BLOCKS(GL_TEXTURE_2D, 2, 3, 5, 6);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, 4);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, DXT1, 32, blocks);
    EXPECT_BLOCKS(GL_TEXTURE_2D, 5, 6, 8, 9);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 2);
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 8, 8, 0, 32, blocks));
    glPopClientAttrib();
    EXPECT_EQUAL(integer(GL_UNPACK_COMPRESSED_BLOCK_SIZE), 0);

    uint64_t read[4] = {0};
    glPixelStorei(GL_PACK_COMPRESSED_BLOCK_SIZE, 8);
    glPixelStorei(GL_PACK_COMPRESSED_BLOCK_WIDTH, 4);
    glPixelStorei(GL_PACK_ROW_LENGTH, 8);
    EXPECT_ERROR(GL_INVALID_VALUE, glGetCompressedTextureSubImage(name, 0, 2, 0, 0, 4, 8, 1, sizeof read, read));
    glGetCompressedTextureSubImage(name, 0, 4, 0, 0, 4, 8, 1, sizeof read, read);
    EXPECT_VALUES(read, uint64_t, 6, 0, 9, 0);
}

TEST(layers_and_faces_are_compressed_one_by_one) {
    use_four_blocks(8, 8);
    GLuint array = new_bound(GL_TEXTURE_2D_ARRAY), cube = new_bound(GL_TEXTURE_CUBE_MAP);
    glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, DXT1, 2, 2, 3, 0, BLOCKS(RED_BLOCK, 0, 0));
    glCompressedTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 2, 2, 2, 1, DXT1, BLOCKS(BLUE_BLOCK));
    glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 1, 2, 2, 1, FILLED(WHITE));
    EXPECT_BLOCKS(GL_TEXTURE_2D_ARRAY, RED_BLOCK, 0xffffffff, BLUE_BLOCK);
    EXPECT_EQUAL(texel_at(array, 0, 1, 1, 2), BLUE);

    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 3, DXT1, 4, 4);
    glCompressedTextureSubImage3D(cube, 0, 0, 0, 1, 4, 4, 2, DXT1, BLOCKS(RED_BLOCK, GREEN_BLOCK));
    glCompressedTexSubImage2D(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, 0, 0, 4, 4, DXT1, BLOCKS(BLUE_BLOCK));
    uint64_t faces[6];
    glGetCompressedTextureImage(cube, 0, sizeof faces, faces);
    EXPECT_VALUES(faces, uint64_t, 0, RED_BLOCK, GREEN_BLOCK, 0, 0, BLUE_BLOCK);
    EXPECT_EQUAL(level_value(GL_TEXTURE_CUBE_MAP_POSITIVE_Y, 2, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), 8);
}

TEST(generated_mipmaps_are_compressed) {
    GLuint name = use_four_blocks(8, 8);
    glGenerateMipmap(GL_TEXTURE_2D);
    EXPECT_EQUAL(texel_at(name, 3, 0, 0, 0), 0x818081ff); // the nearest that a block has to half of each
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 0, BLOCKS(RED_BLOCK));
    EXPECT_EQUAL(texel_at(name, 1, 1, 1, 0), RED);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, DXT1, BLOCKS(BLUE_BLOCK));
    uint64_t block;
    glGetCompressedTexImage(GL_TEXTURE_2D, 2, &block);
    EXPECT_EQUAL(block, BLUE_BLOCK << 16 | BLUE_BLOCK);
}

static void copy(GLuint from, int from_x, GLuint to, int to_x, int width, int height) {
    glCopyImageSubData(from, GL_TEXTURE_2D, 0, from_x, 0, 0, to, GL_TEXTURE_2D, 0, to_x, 0, 0, width, height, 1);
}

TEST(an_image_copy_takes_a_block_for_a_texel) {
    GLuint source = use_four_blocks(7, 6), plain = new_bound(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RG32UI, 2, 2);
    copy(source, 0, plain, 0, 7, 6);
    uint64_t texels[4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RG_INTEGER, GL_UNSIGNED_INT, texels);
    EXPECT_VALUES(texels, uint64_t, RED_BLOCK, GREEN_BLOCK, BLUE_BLOCK, WHITE_BLOCK);
    GLuint srgb = new_bound(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, SRGB_DXT1, 5, 5);
    copy(plain, 0, srgb, 4, 1, 2);
    copy(source, 4, srgb, 0, 3, 4);
    EXPECT_BLOCKS(GL_TEXTURE_2D, GREEN_BLOCK, RED_BLOCK, 0, BLUE_BLOCK);
    EXPECT_EQUAL(texel_at(srgb, 0, 4, 4, 0), BLUE);
    EXPECT_ERROR(GL_INVALID_VALUE, copy(source, 2, srgb, 0, 4, 4));
    EXPECT_ERROR(GL_INVALID_VALUE, copy(source, 0, srgb, 0, 3, 4));
    EXPECT_ERROR(GL_INVALID_VALUE, copy(plain, 0, srgb, 1, 1, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, copy(plain, 0, srgb, 4, 2, 1));
    GLuint other = new_bound(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, DXT5, 4, 4);
    EXPECT_ERROR(GL_INVALID_OPERATION, copy(source, 0, other, 0, 4, 4));
    EXPECT_ERROR(GL_INVALID_OPERATION, copy(plain, 0, other, 0, 1, 1));
}

TEST(only_two_dimensional_images_without_borders_are_compressed) {
    use_four_blocks(8, 8);
    GLuint strip = new_strip(4);
    EXPECT_REFUSED(GL_INVALID_ENUM, glCompressedTexImage1D(GL_TEXTURE_1D, 0, DXT1, 4, 0, BLOCKS(0)));
    EXPECT_REFUSED(GL_INVALID_ENUM, glCompressedTexSubImage1D(GL_TEXTURE_1D, 0, 0, 4, DXT1, BLOCKS(0)));
    EXPECT_REFUSED(GL_INVALID_ENUM, glCompressedTextureSubImage1D(strip, 0, 0, 4, DXT1, BLOCKS(0)));
    EXPECT_REFUSED(GL_INVALID_ENUM, glTexImage1D(GL_TEXTURE_1D, 0, DXT1, 4, 0, FILLED(RED)));
    EXPECT_REFUSED(GL_INVALID_ENUM, glCopyTexImage1D(GL_TEXTURE_1D, 0, DXT1, 0, 0, 4, 0));
    EXPECT_REFUSED(GL_INVALID_ENUM, glTexStorage1D(GL_TEXTURE_1D, 1, DXT1, 4));
    EXPECT_REFUSED(GL_INVALID_OPERATION, glGetCompressedTexImage(GL_TEXTURE_1D, 0, (uint64_t[4]){0}));
    EXPECT_ERROR(GL_INVALID_ENUM, glCompressedTexImage2D(GL_TEXTURE_1D_ARRAY, 0, DXT1, 4, 4, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_ENUM, glCompressedTexImage2D(GL_TEXTURE_RECTANGLE, 0, DXT1, 4, 4, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_ENUM, glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB, 4, 4, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompressedTexImage3D(GL_TEXTURE_3D, 0, DXT1, 4, 4, 1, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 1, BLOCKS(0)));
    glTexImage2D(GL_TEXTURE_2D, 0, DXT5, 6, 6, 1, FILLED(RED));
    EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA);
    glTexImage3D(GL_TEXTURE_3D, 0, SRGB_DXT1, 4, 4, 4, 0, FILLED(RED));
    EXPECT_EQUAL(level_value(GL_TEXTURE_3D, 0, GL_TEXTURE_INTERNAL_FORMAT), GL_RGB);
    EXPECT_NO_ERROR();
}

TEST(a_compressed_proxy_has_a_format_but_no_bytes) {
    use_four_blocks(8, 8);
    glCompressedTexImage2D(GL_PROXY_TEXTURE_2D, 0, DXT3, 8, 4, 0, 32, NULL);
    EXPECT_EQUAL(level_value(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED), GL_TRUE);
    EXPECT_ERROR(GL_INVALID_OPERATION, level_value(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE));
    glCompressedTexImage2D(GL_PROXY_TEXTURE_2D, 0, DXT3, 1 << 20, 4, 0, 1 << 22, NULL);
    EXPECT_EQUAL(level_value(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
    EXPECT_NO_ERROR();
}

TEST(nothing_draws_into_a_compressed_format) {
    GLuint name = use_four_blocks(8, 8), framebuffer, renderbuffer;
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, name, 0);
    EXPECT_EQUAL(glCheckNamedFramebufferStatus(framebuffer, GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glCreateRenderbuffers(1, &renderbuffer);
    EXPECT_ERROR(GL_INVALID_ENUM, glNamedRenderbufferStorage(renderbuffer, DXT1, 4, 4));
}

TEST(s3tc_and_anisotropy_come_only_with_their_extensions) {
    use_context(1, 5, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glCompressedTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_VALUE, glTexImage2D(GL_TEXTURE_2D, 0, DXT1, 4, 4, 0, FILLED(RED)));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 2));
    use_context(1, 1, 0, "GL_EXT_texture_compression_s3tc GL_EXT_texture_filter_anisotropic");
    EXPECT_ERROR(GL_NO_ERROR, glCompressedTexImage2DARB(GL_TEXTURE_2D, 0, DXT1, 4, 4, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_INVALID_ENUM, glCompressedTexImage2DARB(GL_TEXTURE_2D, 0, SRGB_DXT1, 4, 4, 0, BLOCKS(0)));
    EXPECT_ERROR(GL_NO_ERROR, glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 2));
}

// Each half is a block of one value: the first end, which every code of 0 selects.
TEST(rgtc_blocks_decode_to_red_and_green_with_their_signs) {
    use_context(3, 0, 0, NULL);
    float texels[16][4];
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG_RGTC2, 1, 1, 0, BLOCKS(0xff, 0x33));
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
    EXPECT_VALUES(texels, float, 1, 0.2f, 0, 1);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_SIGNED_RG_RGTC2, 4, 4, 0, BLOCKS(0x80, 0x7f));
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
    EXPECT_VALUES(texels[15], float, -1, 1, 0, 1);
    EXPECT_BLOCKS(GL_TEXTURE_2D, 0x80, 0x7f);
    EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_GREEN_TYPE), GL_SIGNED_NORMALIZED);
    EXPECT_EQUAL(integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 0);
}

TEST(signed_pixels_keep_their_sign_whether_or_not_they_can_be_compressed) {
    use_context(3, 1, 0, NULL);
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_RECTANGLE};
    for (size_t i = 0; i < COUNT(targets); i++) {
        GLbyte texels[4];
        glTexImage2D(targets[i], 0, GL_COMPRESSED_SIGNED_RED_RGTC1, 4, 1, 0, GL_RED, GL_BYTE,
                     LIST(GLbyte, -100, 40, -127, 127));
        glGetTexImage(targets[i], 0, GL_RED, GL_BYTE, texels);
        EXPECT_VALUES(texels, GLbyte, -100, 40, -127, 127);
        EXPECT_EQUAL(level_value(targets[i], 0, GL_TEXTURE_COMPRESSED), i == 0);
    }
    EXPECT_ERROR(GL_INVALID_ENUM, glTexImage1D(GL_TEXTURE_1D, 0, GL_COMPRESSED_RED_RGTC1, 1, 0, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexImage3D(GL_TEXTURE_3D, 0, GL_COMPRESSED_RG_RGTC2, 1, 1, 1, 0, PIXELS(RED)));
}

// An ASTC block of one colour, whose four shorts have red lowest.
#define ASTC_BLOCK(colour) 0xfffffffffffffdfc, colour

static GLuint use_astc(void) {
    use_context(4, 5, 0, "GL_KHR_texture_compression_astc_ldr");
    GLuint name = new_bound(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_COMPRESSED_RGBA_ASTC_8x5_KHR, 10, 7);
    return name;
}

TEST(astc_blocks_cover_their_own_footprint) {
    const GLenum format = GL_COMPRESSED_RGBA_ASTC_8x5_KHR;
    GLuint name = use_astc();
    EXPECT_EQUAL(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), 64);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 5, 10, 2, format,
                              BLOCKS(ASTC_BLOCK(0xffff00000000ffff), ASTC_BLOCK(0xffffffff00000000)));
    EXPECT_EQUAL(texel_at(name, 0, 7, 4, 0), 0);
    EXPECT_EQUAL(texel_at(name, 0, 7, 5, 0), RED);
    EXPECT_EQUAL(texel_at(name, 0, 9, 6, 0), BLUE);
    glCopyImageSubData(name, GL_TEXTURE_2D, 0, 0, 5, 0, name, GL_TEXTURE_2D, 0, 8, 0, 0, 8, 2, 1);
    EXPECT_BLOCKS(GL_TEXTURE_2D, ASTC_BLOCK(0), ASTC_BLOCK(0xffff00000000ffff));
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 4, 8, 3, format, BLOCKS(ASTC_BLOCK(0))));
}

TEST(astc_is_never_made_of_pixels) {
    use_astc();
    EXPECT_ERROR(GL_INVALID_OPERATION, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, PIXELS(RED)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 8, 5));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_2D));
    new_bound(GL_TEXTURE_2D);
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_ASTC_4x4_KHR, 1, 1, 0, PIXELS(RED)));
}

TEST(signed_and_unsigned_rgtc_exchange_their_blocks) {
    GLuint names[2];
    glCreateTextures(GL_TEXTURE_2D, 2, names);
    glTextureStorage2D(names[0], 1, GL_COMPRESSED_SIGNED_RED_RGTC1, 4, 4);
    glTextureStorage2D(names[1], 1, GL_COMPRESSED_RED_RGTC1, 4, 4);
    glCompressedTextureSubImage2D(names[0], 0, 0, 0, 4, 4, GL_COMPRESSED_SIGNED_RED_RGTC1, BLOCKS(0xc0));
    glCopyImageSubData(names[0], GL_TEXTURE_2D, 0, 0, 0, 0, names[1], GL_TEXTURE_2D, 0, 0, 0, 0, 4, 4, 1);
    EXPECT_EQUAL(texel_at(names[1], 0, 3, 3, 0), 0xc00000ff);
}
