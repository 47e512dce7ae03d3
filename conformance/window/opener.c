// Gets its context from a library that it opens itself, EGL or OSMesa, and makes its GL calls through libGL.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/osmesa.h>
#include <dlfcn.h>

#include "three_calls.h"

#define CALL(name, ...) ((__typeof__(name) *)dlsym(library, #name))(__VA_ARGS__)

static int start_egl(void *library) {
    EGLDisplay display = CALL(eglGetPlatformDisplay, EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLint count, size[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE};
    EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    EGLConfig config;
    if (!CALL(eglInitialize, display, NULL, NULL) || !CALL(eglBindAPI, EGL_OPENGL_API)) return 0;
    CALL(eglChooseConfig, display, wanted, &config, 1, &count);
    EGLSurface surface = CALL(eglCreatePbufferSurface, display, config, size);
    return CALL(eglMakeCurrent, display, surface, surface, CALL(eglCreateContext, display, config, NULL, NULL));
}

static int start_osmesa(void *library) {
    static GLubyte pixels[4][4][4];
    return CALL(OSMesaMakeCurrent, CALL(OSMesaCreateContext, OSMESA_RGBA, NULL), pixels, GL_UNSIGNED_BYTE, 4, 4);
}

int main(int count, char **arguments) {
    if (count < 2) errx(2, "usage: opener LIBRARY [early]");
    if (count > 2) glGetError();
    void *library = dlopen(arguments[1], RTLD_NOW);
    if (!library || !(strstr(arguments[1], "EGL") ? start_egl : start_osmesa)(library)) errx(1, "no context");
    use_three_calls(glTextureSubImage1D);
}
