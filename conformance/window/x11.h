// Windows, pixels and errors on the X server, for the GLX and EGL tests.
#pragma once

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <stdlib.h>
#include <strandgl.h>
#include <string.h>

#include "../../tests-c/support/check.h"

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff };
// Half of red, and the same amount of light in sRGB.
enum { HALF_RED = 0x800000, HALF_RED_IN_SRGB = 0xbc0000 };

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

// Whether the server has this colour, as nearly as five bits a channel can.
static inline Bool shows_about(Display *display, Drawable drawable, int x, int y, int colour) {
    int found = shown(display, drawable, x, y);
    for (int shift = 0; shift < 24; shift += 8)
        if (abs((found >> shift & 255) - (colour >> shift & 255)) > 5) return False;
    return True;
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

// Covers the left half of the first column of pixels with red, on black.
static inline void cover_half_of_column(void) {
    clear_to(0);
    glViewport(0, 0, 1, 100);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 0, 1);
}

// The sample count, and whether the window's colours have the sRGB encoding, as GL reports them.
static inline void expect_framebuffer(int samples, GLint encoding) {
    GLint sample_buffers = -1, count = -1, buffer = 0, reported = 0;
    glGetIntegerv(GL_SAMPLE_BUFFERS, &sample_buffers);
    glGetIntegerv(GL_SAMPLES, &count);
    glGetIntegerv(GL_DRAW_BUFFER, &buffer);
    glGetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, buffer == GL_BACK ? GL_BACK_LEFT : GL_FRONT_LEFT,
                                          GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, &reported);
    EXPECT_EQUAL(sample_buffers, samples > 0);
    EXPECT_EQUAL(count, samples);
    EXPECT_EQUAL(reported, encoding);
}

// The versions from 3.0 on, in tenths.
static const int VERSIONS[] = {30, 31, 32, 33, 40, 41, 42, 43, 44, 45};

static inline void expect_version_4_5(GLint profile_bit, GLint flags) {
    GLint profile = 0, reported_flags = -1;
    glGetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    glGetIntegerv(GL_CONTEXT_FLAGS, &reported_flags);
    EXPECT(!strncmp((const char *)glGetString(GL_VERSION), "4.5 ", 4));
    EXPECT(!strncmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "4.50", 4));
    EXPECT_EQUAL(profile, profile_bit);
    EXPECT_EQUAL(reported_flags, flags);
    glShadeModel(GL_FLAT);
    EXPECT_EQUAL(glGetError(), profile_bit == GL_CONTEXT_CORE_PROFILE_BIT ? GL_INVALID_OPERATION : GL_NO_ERROR);
}

static inline int read_pixel(int x, int y) {
    GLubyte rgba[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}
