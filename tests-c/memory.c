// Limits, running out of memory, and not leaking it. These measure the process, so they cannot run under valgrind.
#include "support/strips.h"

#include <limits.h>
#include <malloc.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MIB = 1 << 20 };

static long mapped_bytes(void) {
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    EXPECT(file && fscanf(file, "%ld", &pages) == 1 && !fclose(file));
    return pages * sysconf(_SC_PAGESIZE);
}

static long allocated_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// Leaves the process this much more address space. The context is warmed first, so that its threads exist.
static void cap_memory(long spare) {
    new_strip(2);
    sample(0);
    EXPECT(!setrlimit(RLIMIT_AS, &(struct rlimit){mapped_bytes() + spare, RLIM_INFINITY}));
}

static void *untouched_memory(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    EXPECT(memory != MAP_FAILED);
    return memory;
}

static void expect_still_working(void) {
    EXPECT_NO_ERROR();
    new_strip(2);
    upload(0, 1, 1, PIXELS(GREEN));
    EXPECT_EQUAL(sample(0.75f), GREEN);
}

TEST(sizes_past_the_limits_are_invalid) {
    cap_memory(64 * MIB);
    int past = integer(GL_MAX_TEXTURE_SIZE) + 1;
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, past, 0, RGBA_BYTES, NULL));
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, INT_MAX, 1, RGBA_BYTES, NULL));
    EXPECT_REFUSED(GL_INVALID_VALUE, glTexStorage1D(GL_TEXTURE_1D, 1, GL_RGBA8, past));
    EXPECT_REFUSED(GL_INVALID_VALUE, glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 0, 0, past, 0));
    EXPECT_ERROR(GL_INVALID_VALUE,
                 glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, INT_MAX, INT_MAX, INT_MAX, 0, RGBA_BYTES, NULL));
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    EXPECT_ERROR(GL_INVALID_VALUE,
                 glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, integer(GL_MAX_RENDERBUFFER_SIZE) + 1, 1));
    EXPECT(!strandglCreateContext(1, 5, 0, INT_MAX, INT_MAX, NULL, NULL));
    EXPECT_MESSAGE("2147483647");
}

TEST(stacks_overflow_at_their_stated_depths) {
    for (int depth = 1; depth < integer(GL_MAX_MODELVIEW_STACK_DEPTH); depth++) glPushMatrix();
    EXPECT_ERROR(GL_STACK_OVERFLOW, glPushMatrix());
    for (int depth = 0; depth < integer(GL_MAX_ATTRIB_STACK_DEPTH); depth++) glPushAttrib(GL_ALL_ATTRIB_BITS);
    EXPECT_ERROR(GL_STACK_OVERFLOW, glPushAttrib(GL_ALL_ATTRIB_BITS));
}

TEST(a_texture_that_does_not_fit_keeps_its_old_image) {
    cap_memory(64 * MIB);
    glBindTexture(GL_TEXTURE_2D, 50);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, PIXELS(0x01020304));
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8192, 8192, 0, RGBA_BYTES, NULL));
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glTexStorage2D(GL_TEXTURE_2D, 3, GL_RGBA8, 8192, 8192));
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 8192, 8192, 0));
    GLubyte texel[4];
    glGetnTexImage(GL_TEXTURE_2D, 0, RGBA_BYTES, sizeof texel, texel);
    EXPECT_VALUES(texel, GLubyte, 1, 2, 3, 4);
    expect_still_working();
}

TEST(a_buffer_that_does_not_fit_keeps_its_old_data) {
    cap_memory(64 * MIB);
    GLuint buffer = new_unpack_buffer(4, "\1\2\3\4");
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glBufferData(GL_PIXEL_UNPACK_BUFFER, 256 * MIB, NULL, GL_STATIC_DRAW));
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glBufferStorage(GL_PIXEL_UNPACK_BUFFER, INTPTR_MAX, NULL, 0));
    upload(0, 0, 1, RGBA_BYTES, NULL);
    EXPECT_TEXELS(0x01020304, OLD);
    glDeleteBuffers(1, &buffer);
    expect_still_working();
}

TEST(a_framebuffer_that_does_not_fit_is_refused) {
    cap_memory(64 * MIB);
    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8192, 8192));
    GLint width = 0;
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    EXPECT_EQUAL(width, 4);
    expect_still_working();
    EXPECT(!strandglCreateContext(1, 5, 0, 8192, 8192, NULL, NULL));
    EXPECT_MESSAGE("8192");
}

TEST(an_image_too_big_for_a_list_or_a_convolution_is_refused) {
    void *pixels = untouched_memory(256 * MIB);
    cap_memory(64 * MIB);
    glNewList(1, GL_COMPILE);
    glDrawPixels(8192, 8192, RGBA_BYTES, pixels);
    glEndList();
    EXPECT_EQUAL(glGetError(), GL_OUT_OF_MEMORY);
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGBA, 3, 3, RGBA_BYTES, pixels);
    glEnable(GL_CONVOLUTION_2D);
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, 4096, 4096, 0, RGBA_BYTES, pixels));
    glDisable(GL_CONVOLUTION_2D);
    expect_still_working();
}

TEST(a_list_that_outgrows_memory_is_an_error) {
    cap_memory(32 * MIB);
    glNewList(1, GL_COMPILE);
    GLenum error = GL_NO_ERROR;
    for (long i = 0; !error && i < 100 * MIB; i++) {
        glTranslatef(i, 0, 0);
        error = glGetError();
    }
    glEndList();
    EXPECT_EQUAL(error, GL_OUT_OF_MEMORY);
    glGetError();
    glDeleteLists(1, 1);
    expect_still_working();
}

// Either drawing the vertices in batches or running out of memory is right.
TEST(a_primitive_with_more_vertices_than_memory_does_not_abort) {
    cap_memory(4 * MIB);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 300000; i++) glVertex2f(5, 5);
    glEnd();
    GLenum error = glGetError();
    EXPECT(error == GL_NO_ERROR || error == GL_OUT_OF_MEMORY);
    expect_still_working();
}

TEST(more_names_than_memory_are_refused) {
    GLuint *names = untouched_memory(400 * MIB);
    cap_memory(32 * MIB);
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glCreateTextures(GL_TEXTURE_1D, 100 * MIB, names));
    EXPECT_ERROR(GL_OUT_OF_MEMORY, glCreateBuffers(100 * MIB, names));
    expect_still_working();
}

TEST(a_proxy_query_allocates_nothing) {
    // The first query of each target makes the place where its answer is kept.
    glTexImage1D(GL_PROXY_TEXTURE_1D, 0, GL_RGBA8, 1, 0, RGBA_BYTES, NULL);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, RGBA_BYTES, NULL);
    mapped_bytes();
    long mapped = mapped_bytes(), allocated = allocated_bytes();
    GLint width = 0;
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8, 8192, 8192, 0, RGBA_BYTES, NULL);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    EXPECT_EQUAL(width, 8192);
    glTexImage1D(GL_PROXY_TEXTURE_1D, 0, GL_RGBA8, 2 * integer(GL_MAX_TEXTURE_SIZE), 0, RGBA_BYTES, NULL);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_1D, 0, GL_TEXTURE_WIDTH, &width);
    EXPECT_EQUAL(width, 0);
    EXPECT_NO_ERROR();
    EXPECT(allocated_bytes() - allocated < 1024); // malloc counts the small freed blocks that it keeps at hand
    EXPECT_EQUAL(mapped_bytes(), mapped);
}

// After a tenth of the cycles, the rest may not add as much as a byte each to the heap, or 4 MiB to the address space.
static void expect_flat(void (*cycle)(void), int cycles) {
    for (int i = 0; i < cycles / 10; i++) cycle();
    long mapped = mapped_bytes(), allocated = allocated_bytes();
    for (int i = 0; i < cycles; i++) cycle();
    long growth = allocated_bytes() - allocated, mapped_growth = mapped_bytes() - mapped;
    if (growth >= cycles + 8192 || mapped_growth > 4 * MIB)
        fail(HERE, "the heap grew by %ld bytes and the address space by %ld", growth, mapped_growth);
}

static void create_and_delete_objects(void) {
    GLuint texture = new_strip(16), buffer = new_unpack_buffer(64, NULL), list = glGenLists(1), framebuffer, query;
    glNewList(list, GL_COMPILE_AND_EXECUTE);
    upload(0, 0, 16, RGBA_BYTES, NULL);
    glEndList();
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    glObjectLabel(GL_TEXTURE, texture, -1, "a label");
    glGenQueries(1, &query);
    glDeleteSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
    glDeleteQueries(1, &query);
    glDeleteTextures(1, &texture);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteBuffers(1, &buffer);
    glDeleteLists(list, 1);
    EXPECT_NO_ERROR();
}

TEST(memory_is_flat_over_objects) {
    expect_flat(create_and_delete_objects, 100000);
}

static void create_and_destroy_context(void) {
    StrandglContext *context = use_context(4, 6, 0, NULL);
    expect_still_working();
    strandglDestroyContext(context);
    strandglMakeCurrent(NULL);
}

TEST(memory_is_flat_over_contexts) {
    expect_flat(create_and_destroy_context, 2000);
}

static void *use_implicit_context(void *unused) {
    new_strip(4);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 4);
    EXPECT_TEXELS(0, 0, 0, 0);
    return unused;
}

static void run_short_thread(void) {
    on_thread(use_implicit_context, NULL);
}

TEST(memory_is_flat_over_short_lived_threads) {
    expect_flat(run_short_thread, 1000);
}
