// A display, a config and a context for each GLX test to start from.
#pragma once

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>
#include <X11/Xproto.h>
// The numbers of the GLX errors
#include <GL/glxproto.h>

#include "x11.h"

static Display *display;
static GLXFBConfig config;
static XVisualInfo *visual;
static GLXContext context;

#define EXPECT_X_ERROR(call, code) ((void)(call), EXPECT_EQUAL(take_x_error(display), code))
#define EXPECT_GLX_ERROR(call, code) EXPECT_X_ERROR(call, first_glx_error() + (code))

static inline int first_glx_error(void) {
    int first;
    EXPECT(glXQueryExtension(display, &first, NULL));
    return first;
}

static inline GLXFBConfig choose(Bool double_buffered, int depth_bits) {
    int count, wanted[] = {GLX_DOUBLEBUFFER, double_buffered, GLX_DEPTH_SIZE, depth_bits, None};
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, wanted, &count);
    EXPECT(configs && count > 0);
    GLXFBConfig best = configs[0];
    XFree(configs);
    return best;
}

static inline void start(Bool double_buffered) {
    display = open_display();
    config = choose(double_buffered, 24);
    visual = glXGetVisualFromFBConfig(display, config);
    context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
    EXPECT(visual && context);
}

static inline Window start_in_window(Bool double_buffered) {
    start(double_buffered);
    Window window = new_window(display, visual->visualid, 33, 20);
    EXPECT(glXMakeCurrent(display, window, context));
    return window;
}

static inline GLXPbuffer new_pbuffer(Display *owner, GLXFBConfig format, int side) {
    return glXCreatePbuffer(owner, format, (int[]){GLX_PBUFFER_WIDTH, side, GLX_PBUFFER_HEIGHT, side, None});
}

static inline unsigned drawable_value(GLXDrawable drawable, int name) {
    unsigned value = -1;
    glXQueryDrawable(display, drawable, name, &value);
    return value;
}
