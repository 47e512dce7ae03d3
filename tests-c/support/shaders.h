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
// Attaches a shader in GLSL 4.50, with the compatibility profile. The source lacks its `#version`.
void attach_450(GLuint program, GLenum stage, const char *source);
// A program of that one shader, linked and in use.
GLuint use_450(GLenum stage, const char *source);
#define use_compute(source) use_450(GL_COMPUTE_SHADER, source)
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

// Binds a new buffer of zeros to a binding point.
GLuint new_zeros(GLenum target, GLuint binding, size_t bytes);
// What shaders have left in the buffer last bound to the target. It is good until the next call.
const void *stored(GLenum target);
#define EXPECT_STORED(type, ...) EXPECT_VALUES(stored(GL_SHADER_STORAGE_BUFFER), type, __VA_ARGS__)

// Puts a program in use whose output `result` goes to transform feedback.
GLuint use_recording_program(const char *vertex, const char *geometry);
// The draw, whose primitives are of this mode, records exactly these values.
#define EXPECT_RECORDED(mode, draw, type, ...)                                                                         \
    (start_recording(mode), (void)(draw),                                                                              \
     EXPECT_VALUES(finish_recording(HERE, sizeof LIST(type, __VA_ARGS__)), type, __VA_ARGS__))
void start_recording(GLenum mode);
const void *finish_recording(const char *file, int line, size_t bytes);
