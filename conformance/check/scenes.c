// Short GL programs for check mode to watch, chosen by name. What one prints must not depend on being watched.
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <dlfcn.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CALL(name) ((__typeof__(name) *)OSMesaGetProcAddress(#name))

static GLubyte ramp[256], canvas[8][8][4];

static OSMesaContext new_context(void) {
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
    if (!OSMesaMakeCurrent(context, canvas, GL_UNSIGNED_BYTE, 8, 8)) errx(1, "no context");
    return context;
}

static void define(GLint level, GLenum internal, GLsizei width, GLint border) {
    glTexImage1D(GL_TEXTURE_1D, level, internal, width, border, GL_RGBA, GL_UNSIGNED_BYTE, ramp);
}

static void update(GLint xoffset, GLsizei width) {
    glTexSubImage1D(GL_TEXTURE_1D, 0, xoffset, width, GL_RGBA, GL_UNSIGNED_BYTE, ramp + 100);
}

static void bind_buffer(GLenum target, GLuint name) {
    CALL(glBindBuffer)(target, name);
    CALL(glBufferData)(target, sizeof ramp, ramp, GL_STATIC_DRAW);
}

static void print_error(void) {
    printf("error %#x\n", glGetError());
}

// Each of the three calls, used rightly.
static void sound(void) {
    glBindTexture(GL_TEXTURE_1D, 1);
    define(0, GL_RGBA8, 8, 0);
    define(1, GL_RGBA8, 4, 0);
    update(2, 3);
    glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, ramp);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 2, 3, 4);
    bind_buffer(GL_PIXEL_UNPACK_BUFFER, 1);
    CALL(glTextureSubImage1D)(1, 0, 0, 2, GL_RGBA, GL_UNSIGNED_BYTE, (void *)40);
    CALL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void overrun(void) {
    define(0, GL_RGBA8, 8, 0);
    for (int xoffset = 5; xoffset < 8; xoffset++) update(xoffset, 4);
}

static void border(void) {
    define(0, GL_RGBA8, 10, 1);
    update(-1, 2);
}

// Calls that break several rules, or whose outcome the sources leave open.
static void doubtful(void) {
    define(0, GL_RGBA8, 8, 0);
    glTexSubImage1D(GL_TEXTURE_1D, 0, -1, 1, 0x1234, GL_UNSIGNED_BYTE, ramp);
    glTexSubImage1D(GL_TEXTURE_1D, 3, 0, -1, GL_RGB, GL_UNSIGNED_SHORT_4_4_4_4, ramp);
    glTexImage1D(GL_TEXTURE_1D, 0, 0x1234, 8, 0, GL_RGBA, 0x1234, ramp);
    glTexImage1D(GL_TEXTURE_1D, 0, 0x1234, 8, 0, GL_RGBA, GL_FLOAT, ramp);
    bind_buffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 100, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CALL(glBindBuffer)(GL_PIXEL_UNPACK_BUFFER, 0);
    GLfloat a_hair_below = 0.2f - 2e-8f;
    glTexImage1D(GL_TEXTURE_1D, 1, GL_DEPTH_COMPONENT16, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &a_hair_below);
    glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA8, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindTexture(GL_TEXTURE_2D, 2);
    CALL(glTextureSubImage1D)(2, 0, 0, 1, GL_RGBA, GL_UNSIGNED_BYTE, ramp);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, -3, 0, 8);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 99, 8);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexImage1D(GL_PROXY_TEXTURE_1D, 0, GL_RGBA8, 1 << 20, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_1D, GL_GENERATE_MIPMAP, GL_TRUE);
    define(0, GL_COMPRESSED_RGBA, 8, 0);
}

// Copies from framebuffer objects: integer, floating-point, multisampled, then incomplete.
static void framebuffers(void) {
    const GLenum formats[] = {GL_RGBA16I, GL_RG16F, GL_RGBA8};
    GLuint framebuffer, renderbuffer;
    CALL(glCreateFramebuffers)(1, &framebuffer);
    CALL(glCreateRenderbuffers)(1, &renderbuffer);
    CALL(glNamedFramebufferRenderbuffer)(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    CALL(glBindFramebuffer)(GL_READ_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < 3; i++) {
        CALL(glNamedRenderbufferStorageMultisample)(renderbuffer, i == 2 ? 4 : 0, formats[i], 8, 1);
        if (i == 0) CALL(glClearNamedFramebufferiv)(framebuffer, GL_COLOR, 0, (GLint[]){-300, 2, 300, 4});
        if (i == 1) CALL(glClearNamedFramebufferfv)(framebuffer, GL_COLOR, 0, (GLfloat[]){-2.5f, 0.3f, 0, 0});
        glCopyTexImage1D(GL_TEXTURE_1D, 0, i == 0 ? GL_RGB32I : GL_RGBA32F, 0, 0, 8, 0);
        glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_DEPTH_COMPONENT16, 0, 0, 8, 0);
        print_error();
    }
    CALL(glNamedFramebufferRenderbuffer)(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 0);
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 0, 0, 8, 0);
}

// A copy from a luminance attachment, which glReadPixels reads differently.
static void grey(void) {
    GLuint framebuffer;
    glBindTexture(GL_TEXTURE_1D, 1);
    define(0, GL_LUMINANCE8, 8, 0);
    CALL(glCreateFramebuffers)(1, &framebuffer);
    CALL(glNamedFramebufferTexture)(framebuffer, GL_COLOR_ATTACHMENT0, 1, 0);
    CALL(glBindFramebuffer)(GL_READ_FRAMEBUFFER, framebuffer);
    glBindTexture(GL_TEXTURE_1D, 2);
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 0, 0, 8, 0);
}

static void hear(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                 const void *user) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)user;
    printf("callback: %s\n", text);
}

// Calls under unusual state, which must all survive, as must errors that are yet to be fetched.
static void busy(void) {
    const GLenum names[] = {GL_PACK_SKIP_PIXELS, GL_PACK_SWAP_BYTES,           GL_UNPACK_SKIP_PIXELS, GL_RED_SCALE,
                            GL_MAP_COLOR,        GL_PIXEL_PACK_BUFFER_BINDING, GL_TEXTURE_BINDING_1D, GL_DEBUG_OUTPUT,
                            GL_CLAMP_READ_COLOR, GL_DRAW_FRAMEBUFFER_BINDING};
    OSMesaContext first = OSMesaGetCurrentContext();
    glEnable(GL_DEBUG_OUTPUT);
    CALL(glDebugMessageCallback)(hear, NULL);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 3);
    glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    glPixelMapfv(GL_PIXEL_MAP_G_TO_G, 3, (GLfloat[]){1, 0.25f, 0.5f});
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, (GLfloat[]){0, 0.75f, 1});
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    bind_buffer(GL_PIXEL_PACK_BUFFER, 2);
    glEnable(0);
    sound();
    update(7, 2);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        GLfloat value;
        glGetFloatv(names[i], &value);
        printf("%#x is %g\n", names[i], value);
    }
    new_context();
    print_error();
    OSMesaMakeCurrent(first, canvas, GL_UNSIGNED_BYTE, 8, 8);
    print_error();
    print_error();

    glBegin(GL_POINTS);
    update(0, 1);
    glEnd();
    print_error();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    update(0, 1);
    glEndList();
    glPixelTransferf(GL_RED_SCALE, 1);
    glCallList(1);
    GLfloat scale;
    glGetFloatv(GL_RED_SCALE, &scale);
    printf("the list left a scale of %g\n", scale);
}

// A context of strandgl's own, between two uses of the driver's.
static void mixed(void) {
    OSMesaContext drivers = OSMesaGetCurrentContext();
    void *(*create)(int, int, unsigned, int, int, char *, void *) = dlsym(RTLD_DEFAULT, "strandglCreateContext");
    int (*make_current)(void *) = dlsym(RTLD_DEFAULT, "strandglMakeCurrent");
    glLineWidth(2);
    if (create && make_current(create(1, 5, 0, 1, 1, NULL, NULL))) glLineWidth(3);
    OSMesaMakeCurrent(drivers, canvas, GL_UNSIGNED_BYTE, 8, 8);
    GLfloat width;
    glGetFloatv(GL_LINE_WIDTH, &width);
    printf("the line width is %g\n", width);
    define(0, GL_RGBA8, 8, 0);
}

// The child uses no GL, and the parent's last call comes from `atexit`.
static void forking(void) {
    if (!fork()) exit(0);
    wait(NULL);
    atexit(sound);
}

int main(int count, char **arguments) {
    const struct {
        const char *name;
        void (*play)(void);
    } scenes[] = {{"sound", sound},       {"overrun", overrun}, {"border", border},
                  {"doubtful", doubtful}, {"busy", busy},       {"forking", forking},
                  {"mixed", mixed},       {"grey", grey},       {"framebuffers", framebuffers}};
    for (size_t i = 0; i < sizeof ramp; i++) ramp[i] = i;
    new_context();
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++)
        if (count > 1 && !strcmp(arguments[1], scenes[i].name)) scenes[i].play();
    print_error();
}
