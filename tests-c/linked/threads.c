// Contexts on several threads at once.
#include "../support/strips.h"

#include <pthread.h>
#include <sched.h>
#include <string.h>

enum { UPDATERS = 3, ROUNDS = 2000, WIDTH = 64, SHARED_NAME = 1000 };

static StrandglContext *group;
static pthread_barrier_t barrier;

static StrandglContext *join_group(StrandglContext *share) {
    StrandglContext *context = strandglCreateContext(4, 6, 0, 16, 16, NULL, share);
    EXPECT(strandglMakeCurrent(context));
    return context;
}

// A texture that only this thread uses must hold its last update, whatever happens to the shared one.
static void *update(void *share) {
    StrandglContext *context = join_group(share);
    GLuint own = new_strip(2);
    GLubyte pixels[WIDTH][4];
    pthread_barrier_wait(&barrier);
    for (int round = 0; round < ROUNDS; round++) {
        memset(pixels, round, sizeof pixels);
        glTextureSubImage1D(SHARED_NAME, 0, 0, WIDTH, RGBA_BYTES, pixels);
        GLenum error = glGetError();
        EXPECT(error == GL_NO_ERROR || error == GL_INVALID_OPERATION);
        glBindTexture(GL_TEXTURE_1D, SHARED_NAME);
        glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 8);
        if (round % 16 == 0) sample(0.5f);
        glGetError();

        glBindTexture(GL_TEXTURE_1D, own);
        glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, RGBA_BYTES, pixels);
        EXPECT_TEXELS(OLD, (GLubyte)round * 0x01010101u);
    }
    strandglDestroyContext(context);
    return NULL;
}

TEST(updates_go_on_while_another_thread_deletes_and_redefines) {
    group = join_group(NULL);
    pthread_t threads[UPDATERS];
    pthread_barrier_init(&barrier, NULL, UPDATERS + 1);
    for (int i = 0; i < UPDATERS; i++) EXPECT(!pthread_create(&threads[i], NULL, update, i ? group : NULL));
    pthread_barrier_wait(&barrier);
    for (int round = 0; round < ROUNDS; round++) {
        glBindTexture(GL_TEXTURE_1D, SHARED_NAME);
        glTexImage1D(GL_TEXTURE_1D, 0, round % 2 ? GL_RGBA8 : GL_R16F, WIDTH, 0, RGBA_BYTES, NULL);
        sched_yield();
        glDeleteTextures(1, LIST(GLuint, SHARED_NAME));
    }
    for (int i = 0; i < UPDATERS; i++) pthread_join(threads[i], NULL);
    EXPECT_NO_ERROR();
}

static void *fill_one_texel(void *index) {
    StrandglContext *context = join_group(group);
    for (int round = 1; round <= ROUNDS; round++)
        glTextureSubImage1D(1, 0, (intptr_t)index, 1, PIXELS(round + (intptr_t)index));
    strandglDestroyContext(context);
    return NULL;
}

TEST(threads_that_update_neighbouring_texels_lose_nothing) {
    group = join_group(NULL);
    EXPECT_EQUAL(new_strip(UPDATERS), 1);
    pthread_t threads[UPDATERS];
    for (int i = 0; i < UPDATERS; i++) EXPECT(!pthread_create(&threads[i], NULL, fill_one_texel, OFFSET(i)));
    for (int i = 0; i < UPDATERS; i++) pthread_join(threads[i], NULL);
    EXPECT_TEXELS(ROUNDS, ROUNDS + 1, ROUNDS + 2);
}

static void *make_current(void *context) {
    return OFFSET(strandglMakeCurrent(context));
}

TEST(a_context_is_current_on_one_thread_at_a_time) {
    StrandglContext *context = use_context(1, 5, 0, NULL);
    new_strip(1);
    EXPECT(!on_thread(make_current, context));
    take_stderr();
    EXPECT(strandglMakeCurrent(NULL));
    EXPECT(on_thread(make_current, context));
    EXPECT(strandglMakeCurrent(context)); // that thread let go when it ended
    EXPECT_TEXELS(OLD);
}

static void *destroy(void *context) {
    strandglDestroyContext(context);
    return NULL;
}

TEST(a_context_destroyed_from_elsewhere_works_until_it_is_released) {
    StrandglContext *context = use_context(1, 5, 0, NULL);
    new_strip(2);
    on_thread(destroy, context);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED, OLD);
    EXPECT(strandglMakeCurrent(NULL));
    EXPECT(!strandglMakeCurrent(context));
    take_stderr();
}

static void *expect_no_context(void *unused) {
    EXPECT(!glGetString(GL_VERSION));
    return unused;
}

static void *hold_a_context(void *unused) {
    join_group(NULL);
    new_strip(1);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    upload(0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED);
    return unused;
}

static void start_a_thread_without_context(void) {
    on_thread(expect_no_context, NULL);
}

// The C library gives a new thread the stack, and so the identity, of one that has ended or that a fork left behind.
TEST(no_thread_inherits_the_context_of_another) {
    pthread_t holder;
    pthread_barrier_init(&barrier, NULL, 2);
    EXPECT(!pthread_create(&holder, NULL, hold_a_context, NULL));
    pthread_barrier_wait(&barrier);
    expect_no_context(NULL);
    EXPECT_EQUAL(in_child(start_a_thread_without_context), 0);
    join_group(NULL);
    new_strip(1);
    pthread_barrier_wait(&barrier);
    pthread_join(holder, NULL);
    start_a_thread_without_context();
    EXPECT_TEXELS(OLD);
}
