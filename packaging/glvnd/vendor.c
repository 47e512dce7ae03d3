// What libglvnd loads as libGLX_strandgl.so.0 or libEGL_strandgl.so.0, for a MAIN of __glx_Main or __egl_Main.
//
// A link to the library would not do, because its soname is libGL.so.1. In a system folder, ldconfig would make it the
// machine's libGL. And once loaded, it would answer a program that goes on to open the system's libGL by name.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <libgen.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef int Main(uint32_t version, const void *services, void *vendor, void *callbacks);

static void *open_strandgl(void) {
    Dl_info self;
    char own[PATH_MAX], library[PATH_MAX + 32];
    if (!dladdr((void *)open_strandgl, &self) || !realpath(self.dli_fname, own)) return NULL;
    snprintf(library, sizeof library, "%s/strandgl/libstrandgl.so", dirname(own));
    dlopen("libGL.so.1", RTLD_LAZY); // of two libraries with one soname, the first keeps it
    return dlopen(library, RTLD_LAZY);
}

int MAIN(uint32_t version, const void *services, void *vendor, void *callbacks) {
    void *strandgl = open_strandgl();
    Main *greet = strandgl ? (Main *)dlsym(strandgl, __func__) : NULL;
    if (greet) return greet(version, services, vendor, callbacks);
    const char *cause = dlerror();
    fprintf(stderr, "strandgl: libglvnd cannot load it: %s\n", cause ? cause : "its folder was not found");
    return 0;
}
