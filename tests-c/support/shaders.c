#include "shaders.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char PLAIN_VERTEX[] = "void main() { gl_Position = gl_Vertex; }";
const char PLAIN_FRAGMENT[] = "uniform vec4 colour; void main() { gl_FragColor = colour; }";

GLuint new_shader(GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    return shader;
}

static void attach(GLuint program, GLenum stage, const char *source) {
    GLuint shader = new_shader(stage, source);
    if (!shader_integer(shader, GL_COMPILE_STATUS)) fail(HERE, "%s\n%s", source, info_log(shader));
    glAttachShader(program, shader);
}

GLuint new_program(const char *vertex, const char *geometry, const char *fragment) {
    GLuint program = glCreateProgram();
    if (vertex) attach(program, GL_VERTEX_SHADER, vertex);
    if (geometry) attach(program, GL_GEOMETRY_SHADER, geometry);
    if (fragment) attach(program, GL_FRAGMENT_SHADER, fragment);
    glBindAttribLocation(program, 1, "extra");
    return program;
}

GLuint link_and_use(GLuint program) {
    glLinkProgram(program);
    if (!program_integer(program, GL_LINK_STATUS)) fail(HERE, "%s", info_log(program));
    glUseProgram(program);
    EXPECT_NO_ERROR();
    return program;
}

GLuint use_program(const char *vertex, const char *fragment) {
    return link_and_use(new_program(vertex, NULL, fragment));
}

void attach_450(GLuint program, GLenum stage, const char *source) {
    char text[4000];
    EXPECT(snprintf(text, sizeof text, "#version 450 compatibility\n%s", source) < (int)sizeof text);
    attach(program, stage, text);
}

GLuint use_450(GLenum stage, const char *source) {
    GLuint program = glCreateProgram();
    attach_450(program, stage, source);
    return link_and_use(program);
}

GLint shader_integer(GLuint shader, GLenum name) {
    GLint value = -1;
    glGetShaderiv(shader, name, &value);
    return value;
}

GLint program_integer(GLuint program, GLenum name) {
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

GLint uniform(const char *name) {
    GLint location = glGetUniformLocation(integer(GL_CURRENT_PROGRAM), name);
    if (location < 0) fail(HERE, "no uniform %s", name);
    return location;
}

const char *info_log(GLuint object) {
    static char text[2000];
    (glIsShader(object) ? glGetShaderInfoLog : glGetProgramInfoLog)(object, sizeof text, NULL, text);
    return text;
}

uint32_t fill(void) {
    glRectf(-1, -1, 1, 1);
    return pixel_at(8, 8);
}

GLuint64 query_result(GLuint query) {
    GLuint64 result;
    EXPECT_ERROR(GL_NO_ERROR, glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result));
    return result;
}

GLuint new_zeros(GLenum target, GLuint binding, size_t bytes) {
    GLuint buffer = new_buffer(target, bytes, NULL);
    glClearBufferData(target, GL_R8, GL_RED, GL_UNSIGNED_BYTE, NULL);
    EXPECT_ERROR(GL_NO_ERROR, glBindBufferBase(target, binding, buffer));
    return buffer;
}

const void *stored(GLenum target) {
    static void *contents;
    GLint bytes = 0;
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetBufferParameteriv(target, GL_BUFFER_SIZE, &bytes);
    EXPECT(contents = realloc(contents, bytes));
    EXPECT_ERROR(GL_NO_ERROR, glGetBufferSubData(target, 0, bytes, contents));
    return contents;
}

GLuint use_recording_program(const char *vertex, const char *geometry) {
    GLuint program = new_program(vertex, geometry, NULL);
    glTransformFeedbackVaryings(program, 1, LIST(char *, "result"), GL_INTERLEAVED_ATTRIBS);
    return link_and_use(program);
}

enum { UNWRITTEN = 0xa5 };
static GLubyte recorded[1024];

void start_recording(GLenum mode) {
    memset(recorded, UNWRITTEN, sizeof recorded);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, new_buffer(GL_COPY_READ_BUFFER, sizeof recorded, recorded));
    EXPECT_ERROR(GL_NO_ERROR, glBeginTransformFeedback(mode));
}

const void *finish_recording(const char *file, int line, size_t bytes) {
    glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof recorded, recorded);
    expect_equal(file, line, "the error", glGetError(), GL_NO_ERROR);
    for (size_t at = bytes; at < sizeof recorded; at++)
        if (recorded[at] != UNWRITTEN) fail(file, line, "byte %zu is recorded, past the %zu expected", at, bytes);
    return recorded;
}
