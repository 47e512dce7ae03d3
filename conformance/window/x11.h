// Windows, pixels and errors on the X server, for the GLX and EGL tests.
#pragma once

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <strandgl.h>

#include "../../tests-c/support/check.h"

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff };

static int last_x_error;

static inline int note_x_error(Display *display __attribute__((unused)), XErrorEvent *event) {
    last_x_error = event->error_code;
    return 0;
}

static inline Display *open_display(void) {
    Display *display = XOpenDisplay(NULL);
    EXPECT(display);
    XSetErrorHandler(note_x_error);
    return display;
}

// The code of the latest error since the last call, or 0.
static inline int take_x_error(Display *display) {
    XSync(display, False);
    int code = last_x_error;
    last_x_error = 0;
    return code;
}

static inline Window new_window(Display *display, VisualID id, int width, int height) {
    int count;
    XVisualInfo *visual = XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = id}, &count);
    EXPECT(visual);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, width, height, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    XSync(display, False);
    XFree(visual);
    return window;
}

// The colour that the server has, counting y from the top. It is exact for pure colours at any depth.
static inline int shown(Display *display, Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    EXPECT(image);
    Visual *visual = DefaultVisual(display, DefaultScreen(display));
    unsigned long pixel = XGetPixel(image, 0, 0), masks[] = {visual->red_mask, visual->green_mask, visual->blue_mask};
    XDestroyImage(image);
    int colour = 0;
    for (int i = 0; i < 3; i++) colour = colour << 8 | (pixel & masks[i]) * 255 / masks[i];
    return colour;
}

static inline void fill_with_blue(Display *display, Drawable drawable) {
    XGCValues values = {.foreground = DefaultVisual(display, DefaultScreen(display))->blue_mask};
    XFillRectangle(display, drawable, XCreateGC(display, drawable, GCForeground, &values), 0, 0, 1000, 1000);
}

static inline void clear_to(int colour) {
    glClearColor((colour >> 16) / 255.f, (colour >> 8 & 255) / 255.f, (colour & 255) / 255.f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

// Clears the pixel at the origin, which is at the bottom left.
static inline void mark_origin(int colour) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    clear_to(colour);
    glDisable(GL_SCISSOR_TEST);
}

static inline int read_pixel(int x, int y) {
    GLubyte rgba[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}
