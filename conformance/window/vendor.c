// strandgl as libglvnd's vendor. The program is linked against libOpenGL, libGLX and libEGL, and not against libGL.
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>

#include "glx_start.h"

#define GLX(name) ((__typeof__(name) *)glXGetProcAddress((const GLubyte *)#name))
#define EGL(type, name) ((PFNEGL##type##PROC)eglGetProcAddress(#name))

TEST(the_systems_libgl_keeps_its_name) {
    start_in_window(True);
    void *library = dlopen("libGL.so.1", RTLD_NOW);
    EXPECT(library && !dlsym(library, "strandglCreateContext"));
    EXPECT_CONTAINS(glGetString(GL_RENDERER), "strandgl");
}

TEST(swap_intervals_reach_the_drawable) {
    start(True);
    EXPECT_EQUAL(GLX(glXSwapIntervalSGI)(1), GLX_BAD_CONTEXT);
    EXPECT_X_ERROR(GLX(glXSwapIntervalEXT)(display, None, 1), BadWindow);
    Window window = new_window(display, visual->visualid, 8, 8);
    EXPECT(glXMakeCurrent(display, window, context));
    GLX(glXSwapIntervalEXT)(display, window, 2);
    EXPECT_EQUAL(GLX(glXGetSwapIntervalMESA)(), 2);
    EXPECT(!GLX(glXSwapIntervalMESA)(3) && drawable_value(window, GLX_SWAP_INTERVAL_EXT) == 3);
    EXPECT(!GLX(glXSwapIntervalSGI)(4) && drawable_value(window, GLX_SWAP_INTERVAL_EXT) == 4);
}

TEST(what_extensions_make_is_known_to_the_core_functions) {
    display = open_display();
    visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, None});
    config = GLX(glXGetFBConfigFromVisualSGIX)(display, visual);
    context = GLX(glXCreateContextWithConfigSGIX)(display, config, GLX_RGBA_TYPE, NULL, True);
    GLXPbuffer pbuffer = GLX(glXCreateGLXPbufferSGIX)(display, config, 5, 3, NULL);
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 4, 4, visual->depth);
    GLXPixmap target = GLX(glXCreateGLXPixmapWithConfigSGIX)(display, config, pixmap);
    EXPECT(drawable_value(pbuffer, GLX_WIDTH) == 5 && drawable_value(target, GLX_WIDTH) == 4);

    EXPECT(GLX(glXMakeCurrentReadSGI)(display, target, pbuffer, context));
    EXPECT(GLX(glXGetCurrentReadDrawableSGI)() == pbuffer && GLX(glXGetCurrentDisplayEXT)() == display);
    clear_to(GREEN);
    glXWaitGL();
    EXPECT_EQUAL(shown(display, pixmap, 0, 0), GREEN);
    EXPECT_X_ERROR(GLX(glXDestroyGLXPbufferSGIX)(display, pbuffer), Success);
    EXPECT_GLX_ERROR(GLX(glXCreateGLXPbufferSGIX)(display, NULL, 5, 3, NULL), GLXBadFBConfig);
}

TEST(extensions_choose_and_describe_configs_and_drawables) {
    start(True);
    int count, depth;
    unsigned height;
    unsigned long mask;
    GLXFBConfig *configs = GLX(glXChooseFBConfigSGIX)(display, 0, (int[]){GLX_DEPTH_SIZE, 32, None}, &count);
    EXPECT(!GLX(glXGetFBConfigAttribSGIX)(display, configs[0], GLX_DEPTH_SIZE, &depth) && depth == 32);
    EXPECT(GLX(glXGetVisualFromFBConfigSGIX)(display, configs[0]));
    GLXPbuffer pbuffer = new_pbuffer(display, configs[0], 7);
    GLX(glXQueryGLXPbufferSGIX)(display, pbuffer, GLX_HEIGHT, &height);
    GLX(glXSelectEventSGIX)(display, pbuffer, GLX_PBUFFER_CLOBBER_MASK);
    GLX(glXGetSelectedEventSGIX)(display, pbuffer, &mask);
    EXPECT(height == 7 && mask == GLX_PBUFFER_CLOBBER_MASK);
}

TEST(a_call_that_finds_no_context_is_not_passed_round_for_ever) {
    start_in_window(True);
    void *strandgl = dlopen(getenv("STRANDGL_FILE"), RTLD_NOW | RTLD_NOLOAD);
    EXPECT(strandgl);
    ((__typeof__(strandglMakeCurrent) *)dlsym(strandgl, "strandglMakeCurrent"))(NULL);
    EXPECT(!glGetString(GL_RENDERER));
}

// Makes a context of the device current, and gives its display.
static EGLDisplay start_on(EGLDeviceEXT device) {
    EGLDisplay egl = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    EXPECT(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EXPECT(eglMakeCurrent(egl, NULL, NULL, eglCreateContext(egl, EGL_NO_CONFIG_KHR, NULL, NULL)));
    return egl;
}

// Both strandgl and Mesa are listed. libEGL takes each extension function from whichever comes first.
TEST(egl_extensions_reach_the_vendor_of_each_display) {
    EGLDeviceEXT devices[16];
    EGLint count, kind, on_strandgl = 0;
    EXPECT(EGL(QUERYDEVICESEXT, eglQueryDevicesEXT)(16, devices, &count) && count >= 2);
    for (int i = 0; i < count; i++) {
        const char *extensions = EGL(QUERYDEVICESTRINGEXT, eglQueryDeviceStringEXT)(devices[i], EGL_EXTENSIONS);
        if (!strstr(extensions, "EGL_MESA_device_software")) continue;
        EXPECT(!EGL(QUERYDEVICEATTRIBEXT, eglQueryDeviceAttribEXT)(devices[i], 0, &(EGLAttrib){0}));
        EXPECT_EQUAL(eglGetError(), EGL_BAD_ATTRIBUTE);
        EGLDisplay egl = start_on(devices[i]);
        bool is_strandgl = !strcmp(eglQueryString(egl, EGL_VENDOR), "strandgl");
        EXPECT_CONTAINS(glGetString(GL_RENDERER), is_strandgl ? "strandgl" : "llvmpipe");
        on_strandgl += is_strandgl;

        EGLSyncKHR sync = EGL(CREATESYNCKHR, eglCreateSyncKHR)(egl, EGL_SYNC_FENCE_KHR, NULL);
        EXPECT_EQUAL(EGL(CLIENTWAITSYNCKHR, eglClientWaitSyncKHR)(egl, sync, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
        EXPECT(EGL(GETSYNCATTRIBKHR, eglGetSyncAttribKHR)(egl, sync, EGL_SYNC_TYPE, &kind) && kind == EGL_SYNC_FENCE);
        EXPECT(!is_strandgl || EGL(WAITSYNCKHR, eglWaitSyncKHR)(egl, sync, 0));
        EXPECT(EGL(DESTROYSYNCKHR, eglDestroySyncKHR)(egl, sync));
        if (!is_strandgl) continue;

        // Only Mesa has OpenGL ES, so a context here would be of the wrong API.
        EXPECT(eglBindAPI(EGL_OPENGL_ES_API) && !eglCreateContext(egl, EGL_NO_CONFIG_KHR, NULL, NULL));
        EXPECT_EQUAL(eglGetError(), EGL_BAD_MATCH);
    }
    EXPECT_EQUAL(on_strandgl, 1);
    EXPECT(!EGL(CREATESYNCKHR, eglCreateSyncKHR)(EGL_NO_DISPLAY, EGL_SYNC_FENCE_KHR, NULL));
    EXPECT_EQUAL(eglGetError(), EGL_BAD_DISPLAY);
}
