// The shaders and programs that a sequence starts with, and the text that calls are given. Between them the shaders
// index, divide, loop and sample by values that the calls choose. Their loops are short, so that a draw ends soon.
#include "fuzz.h"

#include <err.h>

enum { PROGRAMS = 5, NONE = -1 };

static const struct {
    GLenum stage;
    const char *text;
} SHADERS[] = {
    {GL_VERTEX_SHADER, "#version 120\n"
                       "uniform mat2 m2; uniform mat3 m3; uniform mat4 m4[2]; uniform mat2x3 m23; uniform mat2x4 m24;\n"
                       "uniform mat3x2 m32; uniform mat3x4 m34; uniform mat4x2 m42; uniform mat4x3 m43;\n"
                       "uniform int pick; attribute vec4 extra; varying vec4 value;\n"
                       "void main() {\n"
                       "    value = extra + m4[pick] * gl_Color + m24 * (m2 * (m42 * extra)) + m34 * (m3 * (m23 * (m32 "
                       "* (m43 * extra))));\n"
                       "    gl_Position = ftransform();\n"
                       "}\n"},
    {GL_FRAGMENT_SHADER,
     "#version 120\n"
     "uniform float f1[3]; uniform vec2 f2; uniform vec3 f3; uniform vec4 f4[2];\n"
     "uniform ivec2 i2; uniform ivec3 i3; uniform ivec4 i4; uniform bvec2 flags; uniform sampler1D ramp;\n"
     "varying vec4 value;\n"
     "void main() {\n"
     "    vec4 local[4] = vec4[](value, f4[i2.x], vec4(f3, f1[i2.y]), vec4(i4 / i3.x));\n"
     "    local[i3.y][i3.z] = f2.x;\n"
     "    gl_FragColor = local[int(value.x)] + texture1D(ramp, value.y, flags.x ? f2.y : 0.0);\n"
     "}\n"},
    {GL_VERTEX_SHADER,
     "uniform int pick; uniform vec4 f4; uniform sampler2D heights; attribute mat2 turn;\n"
     "void main() {\n"
     "    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex + texture2DLod(heights, turn * f4.xy, f4.z) * f4.w;\n"
     "    gl_ClipVertex = gl_Vertex;\n"
     "    gl_PointSize = gl_Normal.x + gl_Point.size;\n"
     "    gl_FrontColor = gl_Color + gl_LightSource[pick].diffuse;\n"
     "    gl_BackColor = gl_SecondaryColor;\n"
     "    gl_TexCoord[0] = gl_TextureMatrix[pick] * gl_MultiTexCoord0;\n"
     "    gl_FogFragCoord = gl_FogCoord;\n"
     "}\n"},
    {GL_FRAGMENT_SHADER, "#version 120\n"
                         "uniform int pick; uniform vec4 f4; uniform sampler2D picture; uniform samplerCube sky;\n"
                         "uniform sampler3D volume; uniform sampler2DShadow shadow;\n"
                         "void main() {\n"
                         "    vec4 at = gl_TexCoord[0] + f4 + gl_PointCoord.xyxy, sum = gl_Color;\n"
                         "    for (int i = 0; i < pick && i < 6; i++) sum += texture2DProj(picture, at + sum);\n"
                         "    if (sum.x < f4.y) discard;\n"
                         "    gl_FragData[0] = sum + textureCube(sky, at.xyz) + fwidth(at);\n"
                         "    gl_FragData[1] = gl_FrontFacing ? texture3D(volume, at.xyz) : shadow2D(shadow, at.xyz);\n"
                         "    gl_FragDepth = gl_FragCoord.z + f4.w;\n"
                         "}\n"},
    {GL_VERTEX_SHADER, "attribute vec4 extra;\n"
                       "void main() { gl_Position = extra; gl_FrontColor = extra.wzyx; gl_TexCoord[0] = extra; }\n"},
};

void make_programs(void) {
    static const int shaders_of[PROGRAMS][2] = {{0, 1}, {2, NONE}, {3, NONE}, {2, 3}, {4, 3}};
    static const char *const samplers[] = {"ramp", "heights", "picture", "sky", "volume", "shadow"};
    for (int i = 0; i < PROGRAMS; i++) glCreateProgram();
    GLuint shaders[COUNT(SHADERS)];
    for (size_t i = 0; i < COUNT(SHADERS); i++) {
        glShaderSource(shaders[i] = glCreateShader(SHADERS[i].stage), 1, &SHADERS[i].text, NULL);
        glCompileShader(shaders[i]);
    }
    for (GLuint program = 1; program <= PROGRAMS; program++) {
        const int *own = shaders_of[program - 1];
        for (int i = 0; i < 2 && own[i] != NONE; i++) glAttachShader(program, shaders[own[i]]);
        glBindAttribLocation(program, 1, "extra");
        glLinkProgram(program);
        glGetError();
        glUseProgram(program);
        if (glGetError()) errx(2, "program %u does not link", program);
        for (size_t unit = 0; unit < COUNT(samplers); unit++)
            glUniform1i(glGetUniformLocation(program, samplers[unit]), unit);
    }
    glUseProgram(0);
    // The units of those samplers get the textures of make_objects.
    static const GLuint textures[COUNT(samplers)] = {1, 2, 2, 4, 3, 2};
    static const GLenum targets[] = {[1] = GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
    for (int unit = COUNT(samplers) - 1; unit >= 0; unit--) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(targets[textures[unit]], textures[unit]);
    }
}

GLuint some_program(Random *random) {
    return 1 + below(random, PROGRAMS);
}

void fill_sources(const char **strings, int count, Random random) {
    static const char *const SCRAPS[] = {"}", "void main() {", "#if 1\n", "/*", "\xef\xbb\xbf", "#version 110\n", NULL};
    bool tame = random & 1;
    for (int i = 0; i < count; i++)
        strings[i] = tame || below(&random, 20) ? "" : SCRAPS[below(&random, COUNT(SCRAPS))];
    strings[0] = SHADERS[below(&random, COUNT(SHADERS))].text;
}

const char *variable_name(Random random) {
    static const char *const NAMES[] = {
        "extra", "turn", "pick", "ramp", "f4",       "f4[1]", "f1[2]", "m4[2]", "f1[-1]",
        "f1[",   "]",    "[0]",  "f1[]", "gl_Color", "",      "\xff",  "m2[0]", "f1[99999999999999999999]",
    };
    return NAMES[below(&random, COUNT(NAMES))];
}
