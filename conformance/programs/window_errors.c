// Misuses GLX and EGL on a real X server. Each mistake must get the error that its specification names, and a window
// destroyed under a context must not end the program.
#include <EGL/egl.h>
#include <GL/glx.h>
#include <X11/Xlib.h>

#include "../../tests-c/support/check.h"

// Offsets from GLX's first error code (GLX 1.4, section 3.1).
enum { BAD_CONTEXT = 0, BAD_DRAWABLE = 2, BAD_FBCONFIG = 9, BAD_PBUFFER = 10, BAD_WINDOW = 12 };
enum { NONSENSE = 0x7654321 };

#define LIST(...) ((const int[]){__VA_ARGS__})

static Display *display;
static int x_error, glx_errors;

static int note_error(Display *unused, XErrorEvent *event) {
    (void)unused;
    x_error = x_error ?: event->error_code;
    return 0;
}

static int take_x_error(void) {
    XSync(display, False);
    int error = x_error;
    x_error = 0;
    return error;
}

#define EXPECT_X_ERROR(error, call) ((void)(call), expect_equal(HERE, #call, take_x_error(), error))
#define EXPECT_EGL_ERROR(error, call) (EXPECT(!(call)), expect_equal(HERE, #call, eglGetError(), error))

static Window new_window(void) {
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 64, 64, 0, 0, 0);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

static GLXFBConfig open_glx(void) {
    int count, first_event;
    EXPECT((display = XOpenDisplay(NULL)) && glXQueryExtension(display, &glx_errors, &first_event));
    XSetErrorHandler(note_error);
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, LIST(GLX_DOUBLEBUFFER, True, GLX_RED_SIZE, 8, None), &count);
    EXPECT(configs);
    return configs[0];
}

static GLXContext new_glx_context(GLXFBConfig config) {
    return glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
}

TEST(glx_bad_config) {
    open_glx();
    int value;
    EXPECT_X_ERROR(glx_errors + BAD_FBCONFIG, EXPECT(!new_glx_context((GLXFBConfig)&value)));
    EXPECT_X_ERROR(glx_errors + BAD_FBCONFIG, glXCreatePbuffer(display, NULL, LIST(None)));
}

TEST(glx_bad_attribute) {
    GLXFBConfig config = open_glx();
    int value;
    EXPECT_EQUAL(glXGetFBConfigAttrib(display, config, NONSENSE, &value), GLX_BAD_ATTRIBUTE);
    EXPECT_EQUAL(glXQueryContext(display, new_glx_context(config), NONSENSE, &value), GLX_BAD_ATTRIBUTE);
    EXPECT(!glXChooseFBConfig(display, 0, LIST(NONSENSE, 1, None), &value));
    EXPECT(!glXChooseVisual(display, 0, (int[]){GLX_RGBA, NONSENSE, None}));
    EXPECT_X_ERROR(BadValue, EXPECT(!glXCreateNewContext(display, config, NONSENSE, NULL, True)));
}

TEST(glx_bad_screen) {
    open_glx();
    int count;
    EXPECT(!glXChooseFBConfig(display, 99, LIST(None), &count) && !glXGetFBConfigs(display, -1, &count));
    EXPECT(!glXChooseVisual(display, 99, (int[]){GLX_RGBA, None}));
}

TEST(glx_bad_drawable) {
    GLXFBConfig config = open_glx();
    GLXContext context = new_glx_context(config);
    EXPECT_X_ERROR(glx_errors + BAD_DRAWABLE, EXPECT(!glXMakeCurrent(display, NONSENSE, context)));
    EXPECT_X_ERROR(glx_errors + BAD_DRAWABLE, glXSwapBuffers(display, NONSENSE));
    EXPECT_X_ERROR(BadWindow, glXCreateWindow(display, config, NONSENSE, NULL));
    EXPECT_X_ERROR(glx_errors + BAD_WINDOW, glXDestroyWindow(display, NONSENSE));
    EXPECT_X_ERROR(glx_errors + BAD_PBUFFER, glXDestroyPbuffer(display, NONSENSE));
    EXPECT_X_ERROR(BadMatch, EXPECT(!glXMakeCurrent(display, new_window(), NULL)));
}

TEST(glx_bad_context) {
    GLXContext context = new_glx_context(open_glx());
    glXDestroyContext(display, context);
    EXPECT_X_ERROR(glx_errors + BAD_CONTEXT, EXPECT(!glXMakeCurrent(display, new_window(), context)));
}

// Textures belong to the context, so they outlive its window.
static void expect_texture_works(void) {
    char texels[] = "abcd";
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 1, 1);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_LUMINANCE8, 4, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 1, 0, 0, 1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 2, GL_RED, GL_UNSIGNED_BYTE, "xy");
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    EXPECT_CONTAINS(texels, "axyd");
    glFinish();
}

TEST(glx_window_destroyed_under_its_context) {
    GLXContext context = new_glx_context(open_glx());
    Window window = new_window();
    EXPECT(glXMakeCurrent(display, window, context));
    glXSwapBuffers(display, window);
    XDestroyWindow(display, window);
    EXPECT_EQUAL(take_x_error(), 0);
    glViewport(0, 0, 32, 32);
    glDrawBuffer(GL_FRONT);
    expect_texture_works();
    EXPECT_EQUAL(take_x_error(), 0); // with the default handler, any would have ended the program
    glXSwapBuffers(display, window);
    take_x_error();
    EXPECT(glXMakeCurrent(display, new_window(), context));
    expect_texture_works();
    EXPECT_EQUAL(take_x_error(), 0);
}

static EGLDisplay egl;

// Xlib's default error handler stays, so an X error that EGL lets through ends the test.
static EGLConfig open_egl(void) {
    EGLConfig config;
    EGLint count;
    EXPECT((display = XOpenDisplay(NULL)) && eglInitialize(egl = eglGetDisplay(display), NULL, NULL));
    EXPECT(eglBindAPI(EGL_OPENGL_API));
    EXPECT(eglChooseConfig(egl, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE), &config, 1, &count) && count);
    return config;
}

TEST(egl_bad_display) {
    EGLConfig config = open_egl();
    EXPECT_EGL_ERROR(EGL_BAD_DISPLAY, eglInitialize(EGL_NO_DISPLAY, NULL, NULL));
    EXPECT_EGL_ERROR(EGL_BAD_DISPLAY, eglCreateContext((EGLDisplay)NONSENSE, config, NULL, NULL));
    EXPECT_EGL_ERROR(EGL_BAD_PARAMETER, eglGetPlatformDisplay(NONSENSE, NULL, NULL));
    EXPECT(eglTerminate(egl));
    EXPECT_EGL_ERROR(EGL_NOT_INITIALIZED, eglQueryString(egl, EGL_VENDOR));
}

TEST(egl_bad_config_or_attribute) {
    EGLConfig config = open_egl();
    EGLint value;
    EXPECT_EGL_ERROR(EGL_BAD_CONFIG, eglGetConfigAttrib(egl, (EGLConfig)NONSENSE, EGL_RED_SIZE, &value));
    EXPECT_EGL_ERROR(EGL_BAD_CONFIG, eglCreatePbufferSurface(egl, (EGLConfig)NONSENSE, NULL));
    EXPECT_EGL_ERROR(EGL_BAD_ATTRIBUTE, eglGetConfigAttrib(egl, config, NONSENSE, &value));
    EXPECT_EGL_ERROR(EGL_BAD_ATTRIBUTE, eglChooseConfig(egl, LIST(NONSENSE, 1, EGL_NONE), NULL, 0, &value));
    EXPECT_EGL_ERROR(EGL_BAD_ATTRIBUTE, eglCreateContext(egl, config, NULL, LIST(NONSENSE, 1, EGL_NONE)));
    EXPECT_EGL_ERROR(EGL_BAD_PARAMETER, eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, -1, EGL_NONE)));
}

TEST(egl_bad_surface_or_context) {
    EGLConfig config = open_egl();
    EGLContext context = eglCreateContext(egl, config, NULL, NULL);
    Window window = new_window();
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    EXPECT_EGL_ERROR(EGL_BAD_NATIVE_WINDOW, eglCreateWindowSurface(egl, config, NONSENSE, NULL));
    EXPECT_EGL_ERROR(EGL_BAD_ALLOC, eglCreateWindowSurface(egl, config, window, NULL));
    EXPECT_EGL_ERROR(EGL_BAD_SURFACE, eglMakeCurrent(egl, (EGLSurface)NONSENSE, (EGLSurface)NONSENSE, context));
    EXPECT_EGL_ERROR(EGL_BAD_SURFACE, eglSwapBuffers(egl, (EGLSurface)NONSENSE));
    EXPECT_EGL_ERROR(EGL_BAD_CONTEXT, eglMakeCurrent(egl, surface, surface, (EGLContext)NONSENSE));
    EXPECT_EGL_ERROR(EGL_BAD_MATCH, eglMakeCurrent(egl, surface, surface, EGL_NO_CONTEXT));
}

TEST(egl_window_destroyed_under_its_context) {
    EGLConfig config = open_egl();
    Window window = new_window();
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    EXPECT(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    EXPECT(eglSwapBuffers(egl, surface));
    XDestroyWindow(display, window);
    XSync(display, False);
    expect_texture_works();
    EXPECT_EGL_ERROR(EGL_BAD_NATIVE_WINDOW, eglSwapBuffers(egl, surface));
    EXPECT(eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT) && eglDestroySurface(egl, surface));
    XSync(display, False);
}
