// An OpenGL loaded at run time through OSMesa, so that one program can hold both strandgl and Mesa.
#pragma once

#include <strandgl.h>

// clang-format off
#define DRIVER_FUNCTIONS(F) \
    F(OSMesaCreateContextAttribs) F(OSMesaMakeCurrent) F(OSMesaDestroyContext) \
    F(glGetError) F(glGetString) F(glFinish) F(glEnable) F(glDisable) F(glClear) F(glClearColor) \
    F(glBegin) F(glEnd) F(glVertex2f) F(glTexCoord1f) F(glDrawPixels) \
    F(glPixelStorei) F(glPixelTransferf) F(glPixelMapfv) \
    F(glGenBuffers) F(glBindBuffer) F(glBufferData) F(glDeleteBuffers) \
    F(glGenTextures) F(glBindTexture) F(glDeleteTextures) F(glTexParameteri) F(glGetTexLevelParameteriv) \
    F(glTexImage1D) F(glTexImage2D) F(glTexSubImage1D) F(glTexSubImage2D) F(glTextureSubImage1D) \
    F(glCopyTexSubImage1D) F(glGetTexImage)
// clang-format on

#define DRIVER_MEMBER(name) __typeof__(name) *name;
typedef struct {
    DRIVER_FUNCTIONS(DRIVER_MEMBER)
} Driver;

typedef struct {
    OSMesaContext context;
    void *pixels;
} Canvas;

// The system's OSMesa, by a name that strandgl does not answer to once loaded.
#define MESA "libOSMesa.so.8"

// These end the program with a message if they fail.
Driver load_driver(const char *library);
// Makes a 4.5 compatibility context current, on an RGBA8 framebuffer with depth and stencil.
Canvas open_canvas(const Driver *gl, int width, int height);
void close_canvas(const Driver *gl, Canvas canvas);
// Ends the program unless GL_RENDERER holds `word`.
void require_renderer(const Driver *gl, const char *word);
