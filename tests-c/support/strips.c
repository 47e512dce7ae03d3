#include "strips.h"

#include <string.h>

enum { MOST_TEXELS = 256 };

const GLubyte *to_bytes(const uint32_t *colors, size_t count) {
    static _Thread_local GLubyte bytes[4 * MOST_TEXELS];
    EXPECT(count <= MOST_TEXELS);
    for (size_t i = 0; i < 4 * count; i++) bytes[i] = colors[i / 4] >> (24 - i % 4 * 8);
    return bytes;
}

static uint32_t to_color(const GLubyte *bytes) {
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

StrandglContext *use_context(int major, int minor, unsigned flags, const char *extensions) {
    StrandglContext *context = strandglCreateContext(major, minor, flags, 16, 16, extensions, NULL);
    EXPECT(context && strandglMakeCurrent(context));
    return context;
}

static GLuint define(GLenum internal_format, int width, int border, GLenum format, GLenum type, const void *pixels) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_1D, texture);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage1D(GL_TEXTURE_1D, 0, internal_format, width, border, format, type, pixels);
    EXPECT_NO_ERROR();
    return texture;
}

static const GLubyte *old_pixels(int width) {
    EXPECT(width <= MOST_TEXELS);
    uint32_t colors[MOST_TEXELS];
    for (int i = 0; i < MOST_TEXELS; i++) colors[i] = OLD;
    return to_bytes(colors, MOST_TEXELS);
}

GLuint new_strip(int width) {
    return define(GL_RGBA8, width, 0, RGBA_BYTES, old_pixels(width));
}

GLuint new_bordered_strip(int width) {
    return define(GL_RGBA8, width, 1, RGBA_BYTES, old_pixels(width));
}

GLuint new_texture(GLenum internal_format, int width) {
    GLenum format, type;
    widest_pair(find_internal_format(internal_format), &format, &type);
    return define(internal_format, width, 0, format, type, NULL);
}

GLuint new_buffer(GLenum target, size_t bytes, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, bytes, data, GL_STATIC_DRAW);
    EXPECT_NO_ERROR();
    return buffer;
}

GLuint new_unpack_buffer(size_t bytes, const void *data) { return new_buffer(GL_PIXEL_UNPACK_BUFFER, bytes, data); }

GLint integer(GLenum name) {
    GLint values[16] = {-1};
    glGetIntegerv(name, values);
    return values[0];
}

GLint level_parameter(GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(GL_TEXTURE_1D, 0, name, &value);
    return value;
}

void paint(int x, int y, const uint32_t *colors, size_t count) {
    glEnable(GL_SCISSOR_TEST);
    for (size_t i = 0; i < count; i++) {
        const GLubyte *bytes = to_bytes(&colors[i], 1);
        glScissor(x + i, y, 1, 1);
        glClearColor(bytes[0] / 255.0f, bytes[1] / 255.0f, bytes[2] / 255.0f, bytes[3] / 255.0f);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    glDisable(GL_SCISSOR_TEST);
}

uint32_t pixel_at(int x, int y) {
    GLubyte bytes[4] = {0};
    glReadPixels(x, y, 1, 1, RGBA_BYTES, bytes);
    return to_color(bytes);
}

uint32_t sample(float s) {
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(GL_TEXTURE_1D);
    glTexCoord1f(s);
    glRectf(-1, -1, 1, 1);
    glDisable(GL_TEXTURE_1D);
    return pixel_at(5, 5);
}

bool upload_by_name;

// The texture is unbound meanwhile, so that a by-name call cannot pass by using the binding.
void upload(GLint level, GLint xoffset, GLsizei width, GLenum format, GLenum type, const void *pixels) {
    if (!upload_by_name) return glTexSubImage1D(GL_TEXTURE_1D, level, xoffset, width, format, type, pixels);
    GLuint texture = integer(GL_TEXTURE_BINDING_1D);
    glBindTexture(GL_TEXTURE_1D, 0);
    glTextureSubImage1D(texture, level, xoffset, width, format, type, pixels);
    glBindTexture(GL_TEXTURE_1D, texture);
}

void expect_texels(const char *file, int line, int level, const uint32_t *colors, size_t count) {
    GLint width = 0;
    GLubyte bytes[MOST_TEXELS][4];
    glGetTexLevelParameteriv(GL_TEXTURE_1D, level, GL_TEXTURE_WIDTH, &width);
    expect_equal(file, line, "the width", width, count);
    glGetTexImage(GL_TEXTURE_1D, level, RGBA_BYTES, bytes);
    expect_equal(file, line, "glGetError()", glGetError(), GL_NO_ERROR);
    for (size_t i = 0; i < count; i++)
        if (to_color(bytes[i]) != colors[i])
            fail(file, line, "texel %zu is %08x, not %08x", i, to_color(bytes[i]), colors[i]);
}

const void *read_texels(const char *file, int line, GLenum format, GLenum type) {
    static _Thread_local uint32_t values[4 * MOST_TEXELS];
    memset(values, 0xee, sizeof values);
    glGetTexImage(GL_TEXTURE_1D, 0, format, type, values);
    expect_equal(file, line, "glGetError()", glGetError(), GL_NO_ERROR);
    return values;
}

uint64_t texture_digest(void) {
    uint64_t digest = level_parameter(GL_TEXTURE_WIDTH);
    if (!digest) return 0;
    GLenum format, type;
    widest_pair(find_internal_format(level_parameter(GL_TEXTURE_INTERNAL_FORMAT)), &format, &type);
    const uint32_t *values = read_texels(HERE, format, type);
    for (int i = 0; i < 4 * MOST_TEXELS; i++) digest = digest * 1000003 + values[i];
    return digest;
}

uint32_t texel_at(GLuint texture, int level, int x, int y, int layer) {
    uint32_t colour = 0;
    glGetTextureSubImage(texture, level, x, y, layer, 1, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 4, &colour);
    EXPECT_NO_ERROR();
    return colour;
}
