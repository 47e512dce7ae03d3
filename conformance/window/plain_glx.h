// A context for the loaders, which make none themselves. Include it after their GLX header.
#pragma once

#include <err.h>

static void make_context_current(void) {
    Display *display = XOpenDisplay(NULL);
    int count;
    GLXFBConfig *configs = display ? glXChooseFBConfig(display, 0, NULL, &count) : NULL;
    if (!configs) errx(1, "no config");
    GLXPbuffer pbuffer = glXCreatePbuffer(display, *configs, (int[]){GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4, 0});
    GLXContext context = glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, NULL, True);
    if (!glXMakeContextCurrent(display, pbuffer, pbuffer, context)) errx(1, "no context");
}
