// What the surrounding process may do: exit, fork, and change the floating-point modes.
#define _GNU_SOURCE
#include "../support/strips.h"

#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

// Big enough for the renderer to start its worker threads.
static void update_and_draw(void) {
    new_strip(2);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, PIXELS(GREEN));
    for (int i = 0; i < 4; i++) glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(sample(0.75f), GREEN);
    EXPECT_EQUAL(pixel_at(600, 400), GREEN);
}

TEST(gl_works_from_atexit) {
    atexit(update_and_draw);
    update_and_draw();
}

TEST(gl_works_from_atexit_with_no_earlier_call) {
    atexit(update_and_draw);
}

static void draw_at_thread_exit(void *unused) {
    (void)unused;
    update_and_draw();
}

static void *set_destructor(void *value) {
    pthread_key_t key;
    update_and_draw();
    EXPECT(!pthread_key_create(&key, draw_at_thread_exit) && !pthread_setspecific(key, value));
    return NULL;
}

TEST(gl_works_from_a_thread_destructor) {
    on_thread(set_destructor, "any");
}

static void draw_in_a_new_context(void) {
    EXPECT(strandglMakeCurrent(strandglCreateContext(1, 5, 0, 640, 480, NULL, NULL)));
    update_and_draw();
}

TEST(a_child_forked_after_drawing_can_draw) {
    update_and_draw();
    glRectf(-1, -1, 1, 1); // still queued at the fork
    EXPECT_EQUAL(in_child(update_and_draw), 0);
    EXPECT_EQUAL(in_child(draw_in_a_new_context), 0);
    update_and_draw();
}

// Conversions and a lit, textured triangle, with values that round, overflow, divide by zero and are not numbers.
// Nothing here computes with floats, so any trap or difference is the library's.
static uint64_t awkward_work(void) {
    static const GLfloat values[] = {0.1f,   0.5f,   0.7f, 1 / 3.0f, NAN,   INFINITY,
                                     -1e38f, 1e-42f, 0.3f, 65519.0f, 1e-7f, 0.9f};
    static const GLenum formats[] = {GL_RGBA16F, GL_R11F_G11F_B10F, GL_RGB9_E5, GL_RGBA16_SNORM, GL_RGBA32F, GL_RGBA8};
    uint64_t digest = 0;
    for (size_t i = 0; i < 2 * COUNT(formats); i++) {
        glPixelTransferf(GL_RED_SCALE, i < COUNT(formats) ? 1.7f : 1);
        new_texture(formats[i % COUNT(formats)], 4);
        upload(0, 0, 3, GL_RGBA, GL_FLOAT, values);
        upload(0, 3, 1, GL_RGBA, GL_UNSIGNED_INT, LIST(GLuint, 1, 0x7fffffff, 0xfedcba98, 123456789));
        digest = digest * 31 + texture_digest();
    }
    glLoadIdentity();
    glRotated(33.3, 1, 2, 3);
    glClearColor(0.1f, 0.3f, 0.7f, 0.9f);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_TEXTURE_1D);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_NORMALIZE);
    glBegin(GL_TRIANGLES);
    glNormal3d(0.1, 0.2, 0.9), glTexCoord1d(0.1), glVertex2d(-0.9, -0.8), glTexCoord1f(1), glVertex2f(0.9f, -0.7f);
    glNormal3f(0, 0, 0), glVertex2f(0.1f, 0.9f);
    glVertex4f(0, 0, 0, 0), glVertex2f(NAN, 0), glVertex2d(1e300, INFINITY);
    glEnd();
    static uint32_t pixels[480][640];
    glReadPixels(0, 0, 640, 480, RGBA_BYTES, pixels);
    for (int i = 0; i < 480 * 640; i++) digest = digest * 31 + pixels[i / 640][i % 640];
    EXPECT_NO_ERROR();
    return digest;
}

TEST(results_do_not_depend_on_the_rounding_mode) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    uint64_t expected = awkward_work();
    for (size_t i = 0; i < COUNT(modes); i++) {
        fesetround(modes[i]);
        EXPECT_EQUAL(awkward_work(), expected);
        EXPECT_EQUAL(fegetround(), modes[i]);
    }
}

TEST(unmasked_exceptions_do_not_trap) {
    feenableexcept(FE_ALL_EXCEPT);
    int unmasked = fegetexcept();
    uint64_t digest = awkward_work();
    EXPECT_EQUAL(fegetexcept(), unmasked);
    fedisableexcept(FE_ALL_EXCEPT);
    EXPECT_EQUAL(digest, awkward_work());
}
