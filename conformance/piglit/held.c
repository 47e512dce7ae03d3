// Preloaded into a piglit test, this hides OpenGL ES and what the driver has beyond HELD_OPENGL, HELD_GLSL and
// HELD_EXTENSIONS, so a test that needs more skips. It answers in place of piglit's own library. Mesa's overrides would
// not do: they cannot turn off the extensions that every driver has, and a lower version also takes away some that are
// listed.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void read_version(const char *variable, int *major, int *minor) {
    if (sscanf(getenv(variable), "%d.%d", major, minor) != 2) abort();
}

int piglit_get_gl_version(void) {
    int major, minor;
    read_version("HELD_OPENGL", &major, &minor);
    return 10 * major + minor;
}

void piglit_get_glsl_version(bool *is_es, int *major, int *minor) {
    int held_major, held_minor;
    read_version("HELD_GLSL", &held_major, &held_minor);
    if (is_es) *is_es = false;
    if (major) *major = held_major;
    if (minor) *minor = held_minor;
}

// Each name in HELD_EXTENSIONS has a space on both sides.
bool piglit_is_extension_supported(const char *name) {
    char word[256];
    snprintf(word, sizeof word, " %s ", name);
    bool (*driver_has)(const char *) = dlsym(RTLD_NEXT, "piglit_is_extension_supported");
    return strstr(getenv("HELD_EXTENSIONS"), word) && driver_has(name);
}

// piglit makes its contexts with waffle, and skips a test that can have none. waffle must do the refusing itself,
// because piglit then asks it for the reason.
void *waffle_config_choose(void *display, const int *attributes) {
    enum { API = 0x20a, OPENGL = 0x20b, MAJOR_VERSION = 0x20e, MINOR_VERSION = 0x20f };
    static const int unknown_attribute[] = {-1, 0, 0};
    int version = 0;
    bool is_es = false;
    for (const int *pair = attributes; pair[0]; pair += 2) {
        if (pair[0] == API) is_es = pair[1] != OPENGL;
        if (pair[0] == MAJOR_VERSION) version += 10 * pair[1];
        if (pair[0] == MINOR_VERSION) version += pair[1];
    }
    __typeof__(waffle_config_choose) *choose = dlsym(RTLD_NEXT, "waffle_config_choose");
    return choose(display, is_es || version > piglit_get_gl_version() ? unknown_attribute : attributes);
}
