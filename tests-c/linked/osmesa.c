// The OSMesa interface: the formats and layouts of the program's buffer, queries, and bad arguments.
#include <strandgl.h>
#include <string.h>
#include <sys/mman.h>

#include "../support/check.h"

static OSMesaContext start(GLenum format, void *buffer, GLenum type, int width, int height) {
    OSMesaContext context = OSMesaCreateContext(format, NULL);
    EXPECT(OSMesaMakeCurrent(context, buffer, type, width, height));
    return context;
}

// Clears the pixel at the origin.
static void mark(void) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClearColor(1, 0.4f, 0.2f, 0.8f);
    glClearDepth(0.25);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glFinish();
}

static const void *marked(GLenum format, GLenum type) {
    static GLfloat pixel[4];
    memset(pixel, 0, sizeof pixel);
    OSMesaContext context = start(format, pixel, type, 1, 1);
    mark();
    OSMesaDestroyContext(context);
    return pixel;
}

TEST(osmesa_writes_each_format_and_type) {
    EXPECT_VALUES(marked(OSMESA_RGBA, GL_UNSIGNED_BYTE), GLubyte, 255, 102, 51, 204, 0);
    EXPECT_VALUES(marked(OSMESA_BGRA, GL_UNSIGNED_BYTE), GLubyte, 51, 102, 255, 204, 0);
    EXPECT_VALUES(marked(OSMESA_ARGB, GL_UNSIGNED_BYTE), GLubyte, 204, 255, 102, 51, 0);
    EXPECT_VALUES(marked(OSMESA_RGB, GL_UNSIGNED_BYTE), GLubyte, 255, 102, 51, 0);
    EXPECT_VALUES(marked(OSMESA_BGR, GL_UNSIGNED_BYTE), GLubyte, 51, 102, 255, 0);
    EXPECT_VALUES(marked(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5), GLushort, 31 << 11 | 25 << 5 | 6, 0);
    EXPECT_VALUES(marked(OSMESA_RGBA, GL_UNSIGNED_SHORT), GLushort, 65535, 26214, 13107, 52428, 0);
    EXPECT_VALUES(marked(OSMESA_RGBA, GL_FLOAT), GLfloat, 1, 0.4f, 0.2f, 0.8f);
}

TEST(osmesa_heeds_row_length_and_y_up) {
    GLuint pixels[] = {1, 2, 3, 4, 5, 6};
    start(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    mark();
    EXPECT_VALUES(pixels, GLuint, 1, 2, 3, 0xcc3366ff, 5, 6);
    GLint row_length, y_up;
    OSMesaGetIntegerv(OSMESA_ROW_LENGTH, &row_length);
    OSMesaGetIntegerv(OSMESA_Y_UP, &y_up);
    EXPECT(row_length == 3 && !y_up);
}

TEST(osmesa_leaves_a_buffer_alone_once_it_has_another) {
    GLuint first = 7, second[4] = {0};
    OSMesaContext context = start(OSMESA_RGBA, &first, GL_UNSIGNED_BYTE, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT(OSMesaMakeCurrent(context, second, GL_UNSIGNED_BYTE, 2, 2));
    mark();
    EXPECT(first == 7 && second[0] == 0xcc3366ff);
}

TEST(osmesa_hands_out_its_colour_and_depth_buffers) {
    GLuint pixels[2];
    OSMesaContext context = start(OSMESA_BGRA, memset(pixels, 0, sizeof pixels), GL_UNSIGNED_BYTE, 2, 1);
    mark();
    GLint width, height, kind;
    void *buffer;
    EXPECT(OSMesaGetColorBuffer(context, &width, &height, &kind, &buffer));
    EXPECT(width == 2 && height == 1 && kind == OSMESA_BGRA && buffer == pixels);
    EXPECT(OSMesaGetDepthBuffer(context, &width, &height, &kind, &buffer) && kind == 4);
    EXPECT_VALUES(buffer, GLuint, 0x400000);
    glClearDepth(1);
    glClear(GL_DEPTH_BUFFER_BIT);
    glFinish();
    EXPECT_VALUES(buffer, GLuint, 0xffffff);
}

TEST(osmesa_keeps_the_precision_of_shorts_and_floats) {
    GLushort shorts[4] = {0};
    GLfloat floats[4] = {0};
    OSMesaContext context = start(OSMESA_RGBA, shorts, GL_UNSIGNED_SHORT, 1, 1);
    glColor4us(1, 1000, 33333, 65534);
    glRectf(-1, -1, 1, 1);
    glFinish();
    EXPECT_VALUES(shorts, GLushort, 1, 1000, 33333, 65534);
    EXPECT(OSMesaMakeCurrent(context, floats, GL_FLOAT, 1, 1));
    glClearColor(0.001f, 0.123f, 2.5f, -1);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    EXPECT_VALUES(floats, GLfloat, 0.001f, 0.123f, 2.5f, -1);
}

static void *draw_then_unmap(void *buffer) {
    start(OSMESA_RGBA, buffer, GL_UNSIGNED_BYTE, 4, 4);
    glRectf(-1, -1, 1, 1);
    return (void *)(intptr_t)munmap(buffer, 64);
}

TEST(osmesa_does_not_touch_the_buffer_of_a_thread_that_ends) {
    EXPECT(!on_thread(draw_then_unmap, mmap(NULL, 64, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)));
}

static void *take_over_and_mark(void *context) {
    static GLuint pixel;
    EXPECT(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    mark();
    return &pixel;
}

TEST(an_osmesa_context_moves_between_threads_without_being_released) {
    GLuint pixel = 0;
    OSMesaContext context = start(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    EXPECT_VALUES(on_thread(take_over_and_mark, context), GLuint, 0xcc3366ff);
    EXPECT(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1) && glIsEnabled(GL_SCISSOR_TEST));
    mark();
    EXPECT_EQUAL(pixel, 0xcc3366ff);
}

static void expect_granted(const int *attributes, const char *version, GLint profile_bit) {
    static GLint pixel;
    GLint profile = 0;
    EXPECT(OSMesaMakeCurrent(OSMesaCreateContextAttribs(attributes, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1));
    glGetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    EXPECT(!strncmp((const char *)glGetString(GL_VERSION), version, 3) && profile == profile_bit);
}

TEST(osmesa_grants_the_version_and_profile_asked_for) {
    expect_granted((int[]){0}, "4.5", GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    expect_granted((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 3, OSMESA_CONTEXT_MINOR_VERSION, 2, 0}, "4.5",
                   GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    expect_granted((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0}, "4.5", GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    expect_granted((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 4, 0}, "4.5",
                   GL_CONTEXT_CORE_PROFILE_BIT);
}

TEST(osmesa_refuses_bad_arguments) {
    GLuint pixel = 0;
    OSMesaContext context = start(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1), bad = (OSMesaContext)&pixel;
    EXPECT(!OSMesaCreateContext(GL_COLOR_INDEX, NULL) && !OSMesaCreateContext(OSMESA_RGBA, bad));
    EXPECT(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 5, 0}, NULL));
    EXPECT(!OSMesaMakeCurrent(bad, &pixel, GL_UNSIGNED_BYTE, 1, 1) &&
           !OSMesaMakeCurrent(context, &pixel, GL_INT, 1, 1));
    EXPECT(!OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    EXPECT(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 0, 1));
    EXPECT(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1 << 20, 1));
    mark();
    EXPECT(pixel == 0xcc3366ff && OSMesaGetCurrentContext() == context);
    EXPECT(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0) && !OSMesaGetCurrentContext());
}
