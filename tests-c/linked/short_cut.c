// Plain 1D updates take a short cut, which must accept, refuse and store just what the full command does.
#include <stdlib.h>
#include <string.h>

#include "../support/strips.h"

#define PICK(...) (LIST(int, __VA_ARGS__)[rand() % COUNT(LIST(int, __VA_ARGS__))])

typedef struct {
    GLenum error;
    GLfloat texels[2][10][4];
} Outcome;

static GLfloat pixels[64];

static void define_levels(GLenum internal_format, int border) {
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    for (int level = 0; level < 2; level++)
        glTexImage1D(GL_TEXTURE_1D, level, internal_format, (8 >> level) + 2 * border, border, RGBA_BYTES, NULL);
}

// Makes the call that `seed` stands for, on a fresh texture.
static Outcome update(unsigned seed, GLuint buffer) {
    Outcome outcome;
    memset(&outcome, 0, sizeof outcome);
    srand(seed);
    define_levels(PICK(GL_RGBA8, GL_RGB8, GL_RGBA32F, GL_LUMINANCE16, GL_RGB5_A1), PICK(0, 1));
    EXPECT_EQUAL(glGetError(), GL_NO_ERROR);

    bool from_buffer = PICK(0, 1), mapped = from_buffer && PICK(0, 0, 0, 1);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, from_buffer ? buffer : 0);
    if (mapped) glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_ONLY);
    const void *source = from_buffer ? OFFSET(PICK(0, 0, 1, 4, 240, 256, -4)) : (char *)pixels + PICK(0, 1);
    int level = PICK(0, 0, 0, 1, 2, -1, INT32_MAX), xoffset = PICK(0, 0, 1, 3, 8, -1, -2, INT32_MAX, INT32_MIN);
    int width = PICK(0, 1, 1, 2, 5, 8, 10, -1, INT32_MAX);
    GLenum format = PICK(GL_RGBA, GL_RGBA, GL_RGB, GL_LUMINANCE, GL_RGBA_INTEGER, GL_DEPTH_COMPONENT, GL_RGBA8);
    GLenum type = PICK(GL_UNSIGNED_BYTE, GL_FLOAT, GL_UNSIGNED_SHORT, GL_UNSIGNED_SHORT_5_5_5_1, GL_BITMAP);
    upload(level, xoffset, width, format, type, source);
    outcome.error = glGetError();

    if (mapped) glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
    for (level = 0; level < 2; level++) glGetTexImage(GL_TEXTURE_1D, level, GL_RGBA, GL_FLOAT, outcome.texels[level]);
    return outcome;
}

UPLOAD_TEST(the_short_cut_agrees_with_the_full_command) {
    new_strip(1);
    for (size_t i = 0; i < COUNT(pixels); i++) pixels[i] = (i + 1) / 67.0f;
    GLuint buffer = new_unpack_buffer(sizeof pixels, pixels);
    int accepted = 0;
    for (unsigned seed = 1; seed <= 30000; seed++) {
        // Any transfer operation closes the short cut, and this one acts on none of these formats.
        glPixelTransferi(GL_INDEX_OFFSET, 1);
        Outcome in_full = update(seed, buffer);
        glPixelTransferi(GL_INDEX_OFFSET, 0);
        Outcome quickly = update(seed, buffer);
        if (memcmp(&in_full, &quickly, sizeof quickly)) fail(HERE, "the call of seed %u has two outcomes", seed);
        accepted += quickly.error == GL_NO_ERROR;
    }
    EXPECT(accepted > 500);
}
