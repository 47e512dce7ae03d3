// Plain 1D updates and copies take a short cut, which must accept, refuse and store just what the full command does.
#include <stdlib.h>
#include <string.h>

#include "../support/strips.h"

#define PICK(...) (LIST(int, __VA_ARGS__)[rand() % COUNT(LIST(int, __VA_ARGS__))])
// Picks for the first call of a run, and now and then anew for the others, which reuse what the one before prepared.
#define VARY(variable, ...) (variable = call == 0 || rand() % 4 == 0 ? PICK(__VA_ARGS__) : variable)

enum { CALLS_IN_A_RUN = 3 };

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

// Makes the calls that `seed` stands for, on a fresh texture.
static Outcome update(unsigned seed, GLuint texture, GLuint buffer) {
    Outcome outcome;
    memset(&outcome, 0, sizeof outcome);
    srand(seed);
    define_levels(PICK(GL_RGBA8, GL_RGB8, GL_RGBA32F, GL_LUMINANCE16, GL_RGB5_A1), PICK(0, 1));
    EXPECT_EQUAL(glGetError(), GL_NO_ERROR);

    bool from_buffer = PICK(0, 1), mapped = from_buffer && PICK(0, 0, 0, 1);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, from_buffer ? buffer : 0);
    if (mapped) glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_ONLY);
    int offset = 0, level = 0, xoffset = 0, width = 0, format = 0, type = 0;
    for (int call = 0, calls = PICK(1, CALLS_IN_A_RUN); call < calls; call++) {
        VARY(offset, 0, 0, 1, 4, 240, 256, -4);
        VARY(level, 0, 0, 0, 0, 1, 1, 2, -1, INT32_MAX);
        VARY(xoffset, 0, 0, 1, 3, 8, -1, -2, INT32_MAX, INT32_MIN);
        VARY(width, 0, 1, 1, 2, 5, 8, 10, -1, INT32_MAX);
        VARY(format, GL_RGBA, GL_RGBA, GL_RGB, GL_LUMINANCE, GL_RGBA_INTEGER, GL_DEPTH_COMPONENT, GL_RGBA8);
        VARY(type, GL_UNSIGNED_BYTE, GL_FLOAT, GL_UNSIGNED_SHORT, GL_UNSIGNED_SHORT_5_5_5_1, GL_BITMAP);
        const void *source = from_buffer ? OFFSET(offset) : (char *)pixels + (offset & 5);
        if (upload_by_name)
            glTextureSubImage1D(texture, level, xoffset, width, format, type, source);
        else
            glTexSubImage1D(GL_TEXTURE_1D, level, xoffset, width, format, type, source);
    }
    outcome.error = glGetError();

    if (mapped) glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
    for (level = 0; level < 2; level++) glGetTexImage(GL_TEXTURE_1D, level, GL_RGBA, GL_FLOAT, outcome.texels[level]);
    return outcome;
}

UPLOAD_TEST(the_short_cut_agrees_with_the_full_command) {
    GLuint texture = new_strip(1);
    for (size_t i = 0; i < COUNT(pixels); i++) pixels[i] = (i + 1) / 67.0f;
    GLuint buffer = new_unpack_buffer(sizeof pixels, pixels);
    int accepted = 0;
    for (unsigned seed = 1; seed <= 30000; seed++) {
        // Any transfer operation closes the short cut, and this one acts on none of these formats.
        glPixelTransferi(GL_INDEX_OFFSET, 1);
        Outcome in_full = update(seed, texture, buffer);
        glPixelTransferi(GL_INDEX_OFFSET, 0);
        Outcome quickly = update(seed, texture, buffer);
        if (memcmp(&in_full, &quickly, sizeof quickly)) fail(HERE, "the call of seed %u has two outcomes", seed);
        accepted += quickly.error == GL_NO_ERROR;
    }
    EXPECT(accepted > 500);
}

// Binds some framebuffer for reading, complete or not, that is 6 by 3 unless it is the window or made of `own`.
static void make_source(GLuint own) {
    static GLuint framebuffer, renderbuffers[2], texture;
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(2, renderbuffers);
    glDeleteTextures(1, &texture);
    if (PICK(1, 0, 0)) return glReadBuffer(PICK(GL_BACK, GL_BACK, GL_FRONT, GL_NONE));

    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(2, renderbuffers);
    glGenTextures(1, &texture);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    GLenum internal_format = PICK(GL_RGBA8, GL_RGBA8, GL_RGB8, GL_RGBA32F, GL_RGB5_A1, GL_RGBA8UI);
    GLenum format = internal_format == GL_RGBA8UI ? GL_RGBA_INTEGER : GL_RGBA, point = GL_COLOR_ATTACHMENT1;
    int border = PICK(0, 1);
    switch (rand() % 4) {
    case 0:
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffers[0]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, PICK(0, 0, 4), internal_format, 6, 3);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffers[0]);
        glDrawBuffer(point);
        // The drawing may still be pending when the copy comes.
        if (format == GL_RGBA) PAINT(0, 1, RED, GREEN, BLUE, WHITE, OLD, BLACK);
        if (PICK(0, 1)) glFinish();
        break;
    case 1:
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 6 + 2 * border, 3 + 2 * border, border, format,
                     GL_UNSIGNED_BYTE, pixels);
        glFramebufferTexture(GL_FRAMEBUFFER, point, texture, 0);
        break;
    case 2:
        glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
        glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, internal_format, 6, 3, 3, 0, format, GL_UNSIGNED_BYTE, pixels);
        glFramebufferTextureLayer(GL_FRAMEBUFFER, point, texture, 0, PICK(0, 2, 3));
        break;
    default:
        glFramebufferTexture(GL_FRAMEBUFFER, point, own, 0);
    }
    if (PICK(0, 0, 1)) {
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffers[1]);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, PICK(4, 4, 0), 2);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, renderbuffers[1]);
    }
    glReadBuffer(PICK(point, point, point, point, GL_COLOR_ATTACHMENT0, GL_NONE));
}

// Makes the copies that `seed` stands for, into a fresh texture.
static Outcome copy(unsigned seed, GLuint texture) {
    Outcome outcome;
    memset(&outcome, 0, sizeof outcome);
    srand(seed);
    GLenum internal_format = PICK(GL_RGBA8, GL_RGBA8, GL_RGB8, GL_RGBA32F, GL_ALPHA8, GL_RGBA8UI, GL_DEPTH_COMPONENT16);
    GLenum format = internal_format == GL_RGBA8UI             ? GL_RGBA_INTEGER
                    : internal_format == GL_DEPTH_COMPONENT16 ? GL_DEPTH_COMPONENT
                                                              : GL_RGBA;
    glTexParameteri(GL_TEXTURE_1D, GL_GENERATE_MIPMAP, GL_FALSE);
    for (int level = 0, border = PICK(0, 1); level < 2; level++)
        glTexImage1D(GL_TEXTURE_1D, level, internal_format, (8 >> level) + 2 * border, border, format, GL_UNSIGNED_BYTE,
                     pixels + 9);
    glTexParameteri(GL_TEXTURE_1D, GL_GENERATE_MIPMAP, PICK(0, 0, 0, 1));
    make_source(texture);
    glGetError();

    int level = 0, xoffset = 0, x = 0, y = 0, width = 0;
    for (int call = 0, calls = PICK(1, CALLS_IN_A_RUN); call < calls; call++) {
        VARY(level, 0, 0, 0, 0, 0, 1, 1, 4, -1);
        VARY(xoffset, 0, 0, 0, 1, 1, 3, 8, -1, -2, INT32_MAX);
        VARY(x, 0, 0, 0, 1, 1, 4, 14, -1, INT32_MAX);
        VARY(y, 0, 0, 1, 1, 1, 2, 3, 16, -1);
        VARY(width, 0, 1, 2, 2, 3, 4, 5, 8, -1, INT32_MAX);
        if (upload_by_name)
            glCopyTextureSubImage1D(texture, level, xoffset, x, y, width);
        else
            glCopyTexSubImage1D(GL_TEXTURE_1D, level, xoffset, x, y, width);
    }
    outcome.error = glGetError();

    for (level = 0; level < 2; level++)
        glGetTexImage(GL_TEXTURE_1D, level, format, format == GL_RGBA ? GL_FLOAT : GL_INT, outcome.texels[level]);
    EXPECT_NO_ERROR();
    return outcome;
}

static void compare_copies(unsigned seeds) {
    GLuint texture = new_strip(1);
    for (size_t i = 0; i < sizeof pixels; i++) ((GLubyte *)pixels)[i] = i * 37;
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 16; x++) PAINT(x, y, OLD * (1 + x + 16u * y));
    unsigned accepted = 0;
    for (unsigned seed = 1; seed <= seeds; seed++) {
        glPixelTransferi(GL_INDEX_OFFSET, 1);
        Outcome in_full = copy(seed, texture);
        glPixelTransferi(GL_INDEX_OFFSET, 0);
        Outcome quickly = copy(seed, texture);
        if (memcmp(&in_full, &quickly, sizeof quickly)) fail(HERE, "the copy of seed %u has two outcomes", seed);
        accepted += quickly.error == GL_NO_ERROR;
    }
    EXPECT(accepted > seeds / 10);
}

UPLOAD_TEST(the_short_cut_of_a_copy_agrees_with_the_full_command) {
    use_context(4, 6, 0, NULL);
    compare_copies(15000);
}

static void *compare_copies_in_group(void *share) {
    EXPECT(strandglMakeCurrent(strandglCreateContext(4, 6, 0, 16, 16, NULL, share)));
    compare_copies(1000);
    return NULL;
}

TEST(the_short_cut_agrees_on_a_second_thread_and_in_a_share_group) {
    StrandglContext *context = use_context(4, 6, 0, NULL);
    on_thread(compare_copies_in_group, NULL);
    on_thread(compare_copies_in_group, context);
    compare_copies(1000);
}

TEST(a_copy_is_recorded_scaled_and_refused_inside_begin_like_any_other) {
    new_strip(2);
    PAINT(0, 0, WHITE);
    glFinish();
    glNewList(1, GL_COMPILE);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1);
    glEndList();
    glBegin(GL_POINTS);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1);
    glEnd();
    EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
    EXPECT_TEXELS(OLD, OLD);
    glCallList(1);
    glPixelTransferf(GL_RED_SCALE, 0);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 0, 0, 1);
    glPixelTransferf(GL_RED_SCALE, 1);
    EXPECT_TEXELS(WHITE, GREEN | BLUE);
}

static void store_at(int xoffset, uint32_t color) {
    glTexSubImage1D(GL_TEXTURE_1D, 0, xoffset, 1, PIXELS(color));
}

TEST(an_update_sees_what_changed_since_the_one_before) {
    use_context(4, 6, 0, NULL);
    GLuint other = new_strip(1);
    new_strip(3);
    store_at(0, RED);
    glBegin(GL_POINTS);
    store_at(1, RED);
    glEnd();
    EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
    store_at(0, RED);
    glPixelTransferf(GL_RED_SCALE, 0);
    store_at(2, WHITE);
    glPixelTransferf(GL_RED_SCALE, 1);
    EXPECT_TEXELS(RED, OLD, GREEN | BLUE);

    store_at(0, RED);
    glBindTexture(GL_TEXTURE_1D, other);
    store_at(0, BLUE);
    EXPECT_TEXELS(BLUE);
    store_at(0, RED);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 2, 0, PIXELS(OLD, OLD));
    store_at(0, GREEN);
    EXPECT_TEXELS(GREEN, OLD);
}

TEST(updates_in_a_row_keep_names_and_targets_apart) {
    use_context(4, 6, 0, NULL);
    glBindTexture(GL_TEXTURE_1D, GL_TEXTURE_1D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 1, 0, PIXELS(OLD));
    GLuint bound = new_strip(2);
    store_at(0, RED);
    glTextureSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(GREEN));
    glTextureSubImage1D(bound, 0, 1, 1, PIXELS(BLUE));
    EXPECT_TEXELS(RED, BLUE);
    EXPECT_EQUAL(texel_at(GL_TEXTURE_1D, 0, 0, 0, 0), GREEN);
}

static void *redefine_texture_7(void *share) {
    EXPECT(strandglMakeCurrent(strandglCreateContext(4, 6, 0, 16, 16, NULL, share)));
    glBindTexture(GL_TEXTURE_1D, 7);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 2, 0, PIXELS(OLD, OLD));
    return NULL;
}

TEST(an_update_sees_what_another_context_changed_since_the_one_before) {
    StrandglContext *context = use_context(4, 6, 0, NULL);
    glBindTexture(GL_TEXTURE_1D, 7);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 1, 0, PIXELS(OLD));
    // The first round starts the sharing.
    for (int round = 0; round < 2; round++) {
        store_at(0, RED);
        on_thread(redefine_texture_7, context);
        store_at(0, GREEN);
        EXPECT_TEXELS(GREEN, OLD);
    }
}
