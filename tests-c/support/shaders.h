// Short shaders and programs for the tests that link the library.
#pragma once

#include "strips.h"

// Shaders that do the least: the position as it comes, and the colour `uniform vec4 colour`.
extern const char PLAIN_VERTEX[], PLAIN_FRAGMENT[];

// A shader that has been given this source and compiled, with or without success.
GLuint new_shader(GLenum stage, const char *source);
// Links the stages that are not NULL, and puts the program in use. An attribute `extra` gets location 1.
GLuint use_program(const char *vertex, const char *fragment);
GLint shader_integer(GLuint shader, GLenum name);
GLint program_integer(GLuint program, GLenum name);
// The location of a uniform of the program in use, which must have it.
GLint uniform(const char *name);
// The info log of a shader or a program. It is good until the next call.
const char *info_log(GLuint object);
// Covers the framebuffer with one rectangle, and gives one of its pixels.
uint32_t fill(void);
