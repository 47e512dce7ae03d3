// Short 1D textures and rows of pixels, written as 0xRRGGBBAA, for the tests that link the library.
#pragma once

#include "check.h"
#include "formats.h"

enum { RED = 0xff0000ff, GREEN = 0x00ff00ff, BLUE = 0x0000ffff, WHITE = 0xffffffff, BLACK = 0x000000ff };
enum { OLD = 0x11223344 }; // what new_strip fills a texture with

#define LIST(type, ...) ((const type[]){__VA_ARGS__})
#define COLORS(...) LIST(uint32_t, __VA_ARGS__), COUNT(LIST(uint32_t, __VA_ARGS__))
#define RGBA_BYTES GL_RGBA, GL_UNSIGNED_BYTE
// The format, type and pointer arguments for these colours. The pointer is good until the next use on this thread.
#define PIXELS(...) RGBA_BYTES, to_bytes(COLORS(__VA_ARGS__))
#define OFFSET(bytes) ((void *)(intptr_t)(bytes))

const GLubyte *to_bytes(const uint32_t *colors, size_t count);

// Makes a context with a 16 by 16 framebuffer, and makes it current.
StrandglContext *use_context(int major, int minor, unsigned flags, const char *extensions);
// Makes and binds an RGBA8 1D texture of texels that are all OLD. The width includes the border.
GLuint new_strip(int width);
GLuint new_bordered_strip(int width);
// Makes and binds a 1D texture whose texels have no value yet.
GLuint new_texture(GLenum internal_format, int width);
// Makes a buffer and binds it.
GLuint new_buffer(GLenum target, size_t bytes, const void *data);
// Likewise, to GL_PIXEL_UNPACK_BUFFER.
GLuint new_unpack_buffer(size_t bytes, const void *data);
GLint integer(GLenum name);
GLint level_parameter(GLenum name);

// Paints a row of the draw buffer, by scissored clears so that it works in every version.
#define PAINT(x, y, ...) paint(x, y, COLORS(__VA_ARGS__))
void paint(int x, int y, const uint32_t *colors, size_t count);
uint32_t pixel_at(int x, int y);
// One texel of any texture, read by name.
uint32_t texel_at(GLuint texture, int level, int x, int y, int layer);
// The colour that drawing gets from the bound 1D texture at a coordinate.
uint32_t sample(float s);

// A test that runs twice: with `upload` as glTexSubImage1D, and as glTextureSubImage1D on the bound texture.
#define UPLOAD_TEST(name)                                                                                              \
    static void name(void);                                                                                            \
    TEST(name##_bound) {                                                                                               \
        name();                                                                                                        \
    }                                                                                                                  \
    TEST(name##_by_name) {                                                                                             \
        upload_by_name = true;                                                                                         \
        name();                                                                                                        \
    }                                                                                                                  \
    static void name(void)
extern bool upload_by_name;
void upload(GLint level, GLint xoffset, GLsizei width, GLenum format, GLenum type, const void *pixels);

// Level 0 of the bound 1D texture is exactly these colours, and no error is pending.
#define EXPECT_TEXELS(...) expect_texels(HERE, 0, COLORS(__VA_ARGS__))
#define EXPECT_LEVEL(level, ...) expect_texels(HERE, level, COLORS(__VA_ARGS__))
void expect_texels(const char *file, int line, int level, const uint32_t *colors, size_t count);
// The same, read in any format and type, as values of a C type.
#define EXPECT_READ(format, type, value_type, ...)                                                                     \
    EXPECT_VALUES(read_texels(HERE, format, type), value_type, __VA_ARGS__)
const void *read_texels(const char *file, int line, GLenum format, GLenum type);

#define EXPECT_NO_ERROR() EXPECT_EQUAL(glGetError(), GL_NO_ERROR)
#define EXPECT_ERROR(error, call) (EXPECT_NO_ERROR(), (void)(call), expect_equal(HERE, #call, glGetError(), error))
// The call raises this error, and level 0 of the bound 1D texture stays as it was.
#define EXPECT_REFUSED(error, call)                                                                                    \
    do {                                                                                                               \
        uint64_t before = texture_digest();                                                                            \
        EXPECT_ERROR(error, call);                                                                                     \
        EXPECT(texture_digest() == before);                                                                            \
    } while (0)
uint64_t texture_digest(void);
