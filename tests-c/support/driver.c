#include "driver.h"

#include <dlfcn.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

Driver load_driver(const char *library) {
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    if (!handle) errx(1, "%s", dlerror());
    void *(*get_address)(const char *) = dlsym(handle, "OSMesaGetProcAddress");
    if (!get_address) errx(1, "%s", dlerror());
    Driver gl;
#define LOAD(name)                                                                                                     \
    if (!(gl.name = get_address(#name))) errx(1, "%s has no %s", library, #name);
    DRIVER_FUNCTIONS(LOAD)
    return gl;
}

Canvas open_canvas(const Driver *gl, int width, int height) {
    // clang-format off
    static const int attributes[] = {
        OSMESA_FORMAT, OSMESA_RGBA, OSMESA_DEPTH_BITS, 24, OSMESA_STENCIL_BITS, 8,
        OSMESA_CONTEXT_MAJOR_VERSION, 4, OSMESA_CONTEXT_MINOR_VERSION, 5, OSMESA_PROFILE, OSMESA_COMPAT_PROFILE, 0,
    };
    // clang-format on
    Canvas canvas = {gl->OSMesaCreateContextAttribs(attributes, NULL), calloc((size_t)width * height, 4)};
    if (!canvas.context || !gl->OSMesaMakeCurrent(canvas.context, canvas.pixels, GL_UNSIGNED_BYTE, width, height))
        errx(1, "no %d by %d OSMesa context", width, height);
    return canvas;
}

void close_canvas(const Driver *gl, Canvas canvas) {
    gl->OSMesaMakeCurrent(NULL, NULL, GL_UNSIGNED_BYTE, 0, 0);
    gl->OSMesaDestroyContext(canvas.context);
    free(canvas.pixels);
}

void require_renderer(const Driver *gl, const char *word) {
    const char *renderer = (const char *)gl->glGetString(GL_RENDERER);
    if (!renderer || !strstr(renderer, word)) errx(1, "the renderer is %s, not %s", renderer ?: "missing", word);
}
