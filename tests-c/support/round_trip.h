// The three calls and their errors through function pointers, for the tests that do not link the library.
#pragma once

#include <strandgl.h>

#include "check.h"

#define LIBRARY_NAMES                                                                                                  \
    ((const char *const[]){"libGL.so.1", "libGL.so", "libstrandgl.so", "libOpenGL.so.0", "libOpenGL.so",               \
                           "libGLX.so.0", "libGLX.so", "libEGL.so.1", "libEGL.so", "libOSMesa.so.8", "libOSMesa.so.6", \
                           "libOSMesa.so", NULL})

#define ROUND_TRIP_FUNCTIONS(F)                                                                                        \
    F(glGetString)                                                                                                     \
    F(glGetError)                                                                                                      \
    F(glBindTexture)                                                                                                   \
    F(glTexImage1D)                                                                                                    \
    F(glTexSubImage1D) F(glTextureSubImage1D) F(glCopyTexSubImage1D) F(glGetTexImage) F(glClearColor) F(glClear)

#define ROUND_TRIP_MEMBER(name) __typeof__(name) *name;
typedef struct {
    ROUND_TRIP_FUNCTIONS(ROUND_TRIP_MEMBER)
} Functions;

static inline void expect_round_trip(const Functions *gl) {
    EXPECT_CONTAINS(gl->glGetString(GL_RENDERER), "strandgl");
    gl->glBindTexture(GL_TEXTURE_1D, 9);
    gl->glTexImage1D(GL_TEXTURE_1D, 0, GL_R8, 4, 0, GL_RED, GL_UNSIGNED_BYTE, "abcd");
    gl->glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, "x");
    gl->glTextureSubImage1D(9, 0, 2, 1, GL_RED, GL_FLOAT, &(GLfloat){0.2f});
    gl->glClearColor(0.4f, 0, 0, 0);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    gl->glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 3, 0, 0, 1);
    EXPECT_EQUAL(gl->glGetError(), GL_NO_ERROR);

    gl->glTexSubImage1D(GL_TEXTURE_1D, 0, 3, 2, GL_RED, GL_UNSIGNED_BYTE, "yz");
    EXPECT_EQUAL(gl->glGetError(), GL_INVALID_VALUE);
    gl->glTextureSubImage1D(10, 0, 0, 1, GL_RED, GL_UNSIGNED_BYTE, "y");
    EXPECT_EQUAL(gl->glGetError(), GL_INVALID_OPERATION);
    gl->glCopyTexSubImage1D(GL_TEXTURE_2D, 0, 0, 0, 0, 1);
    EXPECT_EQUAL(gl->glGetError(), GL_INVALID_ENUM);

    GLubyte texels[4];
    gl->glGetTexImage(GL_TEXTURE_1D, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    EXPECT_VALUES(texels, GLubyte, 'a', 'x', 51, 102);
}
