// The programs that a sequence starts with, and the text that calls are given.
#include "fuzz.h"

#include <err.h>

enum { OLD_PROGRAMS = 5, NONE = -1 };

static const struct {
    int shaders[3];
    const char *recorded[2]; // by transform feedback
    GLenum buffer_mode;
} PROGRAMS[] = {
    {.shaders = {0, 1, NONE}},
    {.shaders = {2, NONE, NONE}},
    {.shaders = {3, NONE, NONE}},
    {.shaders = {2, 3, NONE}},
    {.shaders = {4, 3, NONE}},
    {{5, 6, NONE}, {"word", "gl_Position"}, GL_SEPARATE_ATTRIBS},
    {{7, 11, NONE}, {"value", "word"}, GL_INTERLEAVED_ATTRIBS},
    {{7, 8, 10}, {"Corner.tint", "gl_Position"}, GL_INTERLEAVED_ATTRIBS},
    {{5, 9, 10}, {"gl_Position", "Corner.tint"}, GL_SEPARATE_ATTRIBS},
};

// By texture unit: a sampler of the shaders, and a texture of make_objects for it.
static const struct {
    const char *sampler;
    GLenum target;
    GLuint texture;
} UNITS[] = {
    {"ramp", GL_TEXTURE_1D, 1},
    {"heights", GL_TEXTURE_2D, 2},
    {"picture", GL_TEXTURE_2D, 2},
    {"sky", GL_TEXTURE_CUBE_MAP, 4},
    {"volume", GL_TEXTURE_3D, 3},
    {"shadow", GL_TEXTURE_2D, 2},
    {"ramps", GL_TEXTURE_1D_ARRAY, 5},
    {"layers", GL_TEXTURE_2D_ARRAY, 6},
    {"rectangle", GL_TEXTURE_RECTANGLE, 7},
    {"integers", GL_TEXTURE_2D, OF_INTEGERS},
    {"table", GL_TEXTURE_BUFFER, IN_A_BUFFER},
    {"samples", GL_TEXTURE_2D_MULTISAMPLE, MULTISAMPLED},
    {"layered_samples", GL_TEXTURE_2D_MULTISAMPLE_ARRAY, MULTISAMPLED_LAYERS},
};

static void link_program(GLuint program, const GLuint *shaders) {
    __auto_type row = &PROGRAMS[program - 1];
    for (int i = 0; i < 3 && row->shaders[i] != NONE; i++) glAttachShader(program, shaders[row->shaders[i]]);
    glBindAttribLocation(program, 1, "extra");
    if (row->buffer_mode) glTransformFeedbackVaryings(program, COUNT(row->recorded), row->recorded, row->buffer_mode);
    glLinkProgram(program);
    glGetError();
    glUseProgram(program);
    if (glGetError()) errx(2, "program %u does not link", program);
    for (size_t unit = 0; unit < COUNT(UNITS); unit++)
        glUniform1i(glGetUniformLocation(program, UNITS[unit].sampler), unit);
}

void make_programs(bool has_3_3) {
    GLuint count = has_3_3 ? COUNT(PROGRAMS) : OLD_PROGRAMS, shaders[SHADER_COUNT];
    for (GLuint i = 0; i < count; i++) glCreateProgram();
    for (int i = 0; i < (has_3_3 ? SHADER_COUNT : OLD_SHADERS); i++) {
        glShaderSource(shaders[i] = glCreateShader(SHADERS[i].stage), 1, &SHADERS[i].text, NULL);
        glCompileShader(shaders[i]);
    }
    for (GLuint program = 1; program <= count; program++) link_program(program, shaders);
    glUseProgram(0);
    for (int unit = COUNT(UNITS) - 1; unit >= 0; unit--) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(UNITS[unit].target, UNITS[unit].texture);
    }
    glGetError(); // old versions lack some of those targets
}

GLuint some_program(Random *random) {
    if (with_4_5 && below(random, 4))
        return FIRST_LATER_PROGRAM + below(random, LATER_PROGRAMS_END - FIRST_LATER_PROGRAM);
    int skipped = below(random, 2) ? OLD_PROGRAMS : 0;
    return 1 + skipped + below(random, COUNT(PROGRAMS) - skipped);
}

void fill_sources(const char **strings, int count, Random random) {
    static const char *const SCRAPS[] = {"}", "void main() {", "#if 1\n", "/*", "\xef\xbb\xbf", "#version 110\n", NULL};
    bool tame = random & 1;
    for (int i = 0; i < count; i++)
        strings[i] = tame || below(&random, 20) ? "" : SCRAPS[below(&random, COUNT(SCRAPS))];
    strings[0] = SHADERS[below(&random, COUNT(SHADERS))].text;
    if (with_4_5 && below(&random, 2)) strings[0] = LATER_SHADERS[below(&random, COUNT(LATER_SHADERS))].text;
}

const char *variable_name(Random random) {
    // clang-format off
    static const char *const NAMES[] = {
        "extra", "turn", "pick", "ramp", "f4", "f4[1]", "f1[2]", "m4[2]", "f1[-1]", "f1[", "]", "[0]", "f1[]",
        "gl_Color", "", "\xff", "m2[0]", "f1[99999999999999999999]", "value", "word", "colour", "colour[1]", "second",
        "Block", "Blocks[1]", "Blocks.order", "Corner.tint", "gl_Position", "gl_ClipDistance", "gl_ClipDistance[9]",
        "Store", "Store.items[0]", "Pair[1]", "Pair.words[2][0]", "counters[2]", "cubes[1]", "steps", "steps[1]", "bent",
        "whole[1]", "wide", "d4[1]", "gl_NextBuffer", "gl_SkipComponents3",
    };
    // clang-format on
    return NAMES[below(&random, COUNT(NAMES))];
}
