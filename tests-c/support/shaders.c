#include "shaders.h"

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

GLuint use_program(const char *vertex, const char *fragment) {
    GLuint program = glCreateProgram();
    if (vertex) attach(program, GL_VERTEX_SHADER, vertex);
    if (fragment) attach(program, GL_FRAGMENT_SHADER, fragment);
    glBindAttribLocation(program, 1, "extra");
    glLinkProgram(program);
    if (!program_integer(program, GL_LINK_STATUS)) fail(HERE, "%s", info_log(program));
    glUseProgram(program);
    EXPECT_NO_ERROR();
    return program;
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
