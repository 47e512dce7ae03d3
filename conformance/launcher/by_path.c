// Opens a libGL by the path given, and says which renderer its GLX context has.
#include <GL/glx.h>
#include <dlfcn.h>
#include <err.h>
#include <stdio.h>

#define CALL(name, ...) ((__typeof__(name) *)dlsym(library, #name))(__VA_ARGS__)

int main(int count, char **arguments) {
    if (count != 2) errx(2, "usage: by_path LIBRARY");
    void *library = dlopen(arguments[1], RTLD_NOW);
    if (!library) errx(1, "%s", dlerror());
    Display *display = XOpenDisplay(NULL);
    GLXFBConfig *configs = CALL(glXChooseFBConfig, display, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, 0}, &count);
    if (!configs) errx(1, "no config");
    GLXPbuffer pbuffer =
        CALL(glXCreatePbuffer, display, *configs, (int[]){GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1, 0});
    CALL(glXMakeCurrent, display, pbuffer, CALL(glXCreateNewContext, display, *configs, GLX_RGBA_TYPE, NULL, True));
    printf("renderer: %s\n", CALL(glGetString, GL_RENDERER));
}
