// Short shaders and programs for the tests that link the library.
#pragma once

#include "strips.h"

// Shaders that do the least: the position as it comes, and the colour `uniform vec4 colour`.
extern const char PLAIN_VERTEX[], PLAIN_FRAGMENT[];

// A shader that has been given this source and compiled, with or without success.
GLuint new_shader(GLenum stage, const char *source);
// Links the stages that are not NULL, and puts the program in use. An attribute `extra` gets location 1.
GLuint use_program(const char *vertex, const char *fragment);
// The same in two steps, with a geometry shader too.
GLuint new_program(const char *vertex, const char *geometry, const char *fragment);
GLuint link_and_use(GLuint program);
GLint shader_integer(GLuint shader, GLenum name);
GLint program_integer(GLuint program, GLenum name);
// The location of a uniform of the program in use, which must have it.
GLint uniform(const char *name);
// The info log of a shader or a program. It is good until the next call.
const char *info_log(GLuint object);
// Covers the framebuffer with one rectangle, and gives one of its pixels.
uint32_t fill(void);
#define NEW_BUFFER(target, type, ...) new_buffer(target, sizeof LIST(type, __VA_ARGS__), LIST(type, __VA_ARGS__))
GLuint64 query_result(GLuint query);

// Puts a program in use whose output `result` goes to transform feedback.
GLuint use_recording_program(const char *vertex, const char *geometry);
// The draw, whose primitives are of this mode, records exactly these values.
#define EXPECT_RECORDED(mode, draw, type, ...)                                                                         \
    (start_recording(mode), (void)(draw),                                                                              \
     EXPECT_VALUES(finish_recording(HERE, sizeof LIST(type, __VA_ARGS__)), type, __VA_ARGS__))
void start_recording(GLenum mode);
const void *finish_recording(const char *file, int line, size_t bytes);
