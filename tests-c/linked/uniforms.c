// Setting and reading uniforms.
#include "../support/shaders.h"

#include <limits.h>
#include <string.h>

static GLuint program;

static void use_many_uniforms(void) {
    program = use_program(NULL, "#version 120\n"
                                "struct Lamp { vec3 colour; float power[2]; };\n"
                                "uniform Lamp lamps[2]; uniform float weights[3]; uniform vec2 start = vec2(3, 4);\n"
                                "uniform int pick; uniform bvec2 flags; uniform mat2x3 turns[2];\n"
                                "uniform sampler1D ramp; uniform float unused;\n"
                                "void main() {\n"
                                "    vec3 light = lamps[pick].colour * lamps[pick].power[pick] + turns[pick] * start;\n"
                                "    gl_FragColor = all(flags) ? light.xyzz : texture1D(ramp, weights[pick]);\n"
                                "}");
}

static const GLfloat *floats(const char *name) {
    static GLfloat values[16];
    glGetUniformfv(program, uniform(name), values);
    EXPECT_NO_ERROR();
    return values;
}

TEST(a_location_names_a_uniform_or_one_element) {
    use_many_uniforms();
    EXPECT(uniform("weights[0]") == uniform("weights") && uniform("weights[2]") == uniform("weights") + 2);
    EXPECT(uniform("lamps[1].power[1]") != uniform("lamps[0].power[1]"));
    static const char *const none[] = {"weights[3]",  "weights[01]", "weights[+1]",  "weights[]",
                                       "weights[ 1]", "pick[0]",     "lamps",        "lamps[0]",
                                       "start.x",     "unused",      "gl_Fog.color", ""};
    for (size_t i = 0; i < COUNT(none); i++) EXPECT_EQUAL(glGetUniformLocation(program, none[i]), -1);
    EXPECT_NO_ERROR();
}

TEST(every_active_uniform_is_listed_by_a_name_that_has_a_location) {
    use_many_uniforms();
    EXPECT_EQUAL(program_integer(program, GL_ACTIVE_UNIFORMS), 10);
    EXPECT_EQUAL(program_integer(program, GL_ACTIVE_UNIFORM_MAX_LENGTH), sizeof "lamps[0].power[0]");
    int matrices = 0;
    for (int i = 0; i < 10; i++) {
        char name[30];
        GLint size;
        GLenum type;
        glGetActiveUniform(program, i, sizeof name, NULL, &size, &type, name);
        uniform(name);
        matrices += !strcmp(name, "turns[0]") && size == 2 && type == GL_FLOAT_MAT2x3;
    }
    EXPECT_EQUAL(matrices, 1);
}

TEST(a_link_gives_uniforms_their_first_values) {
    use_many_uniforms();
    glUniform2f(uniform("start"), 1.5f, -2.75f);
    GLint rounded[2];
    glGetUniformiv(program, uniform("start"), rounded);
    EXPECT_VALUES(rounded, GLint, 2, -3);
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetnUniformiv(program, uniform("start"), sizeof(GLint), rounded));
    glUniform1i(uniform("pick"), -7);
    EXPECT_VALUES(floats("pick"), GLfloat, -7);
    glLinkProgram(program);
    EXPECT_VALUES(floats("start"), GLfloat, 3, 4);
    EXPECT_VALUES(floats("pick"), GLfloat, 0);
}

TEST(values_past_the_end_of_an_array_are_not_read) {
    use_many_uniforms();
    glUniform1fv(uniform("weights[1]"), INT_MAX, LIST(GLfloat, 5, 6));
    EXPECT(*floats("weights") == 0 && *floats("weights[1]") == 5 && *floats("weights[2]") == 6);
    EXPECT_VALUES(floats("start"), GLfloat, 3, 4);
}

TEST(booleans_take_integers_and_floats) {
    use_many_uniforms();
    glUniform2f(uniform("flags"), -0.0f, 0.25f);
    EXPECT_VALUES(floats("flags"), GLfloat, 0, 1);
    glUniform2i(uniform("flags"), INT_MIN, 0);
    EXPECT_VALUES(floats("flags"), GLfloat, 1, 0);
}

TEST(matrices_come_by_columns_or_by_rows) {
    use_many_uniforms();
    static const GLfloat values[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    glUniformMatrix2x3fv(uniform("turns"), 2, GL_TRUE, values);
    EXPECT_VALUES(floats("turns[1]"), GLfloat, 7, 9, 11, 8, 10, 12);
    glUniformMatrix2x3fv(uniform("turns[1]"), 1, GL_FALSE, values);
    EXPECT_VALUES(floats("turns[1]"), GLfloat, 1, 2, 3, 4, 5, 6);
    EXPECT_VALUES(floats("turns[0]"), GLfloat, 1, 3, 5, 2, 4, 6);
}

TEST(a_call_that_does_not_fit_its_uniform_changes_nothing) {
    static const GLfloat values[16] = {9, 9, 9, 9};
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform1f(-1, 0));
    use_many_uniforms();
    GLint start = uniform("start"), ramp = uniform("ramp");
    EXPECT_ERROR(GL_NO_ERROR, glUniform1f(-1, 0));
    EXPECT_ERROR(GL_NO_ERROR, glUniform2fv(start, 0, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform1f(-2, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform1f(1000, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform3fv(start, 1, values));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform2i(start, 9, 9));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform2fv(start, 2, values));
    EXPECT_ERROR(GL_INVALID_VALUE, glUniform2fv(start, -1, values));
    EXPECT_ERROR(GL_INVALID_VALUE, glUniform2fv(start, 1, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniformMatrix3x2fv(uniform("turns"), 1, GL_FALSE, values));
    EXPECT_VALUES(floats("start"), GLfloat, 3, 4);
    glUniform1i(ramp, 95);
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform1f(ramp, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glUniform1i(ramp, 96));
    EXPECT_ERROR(GL_INVALID_VALUE, glUniform1i(ramp, -1));
    EXPECT_VALUES(floats("ramp"), GLfloat, 95);
}

TEST(each_draw_keeps_the_values_that_it_was_made_with) {
    use_context(2, 1, 0, NULL);
    use_program(NULL, PLAIN_FRAGMENT);
    GLint colour = uniform("colour");
    glUniform4f(colour, 1, 0, 0, 1);
    glRectf(-1, -1, 0, 1);
    glUniform4fv(colour, 1, LIST(GLfloat, 0, 1, 0, 1));
    glRectf(0, -1, 1, 0);
    glUseProgram(0);
    glRectf(0, 0, 1, 1);
    EXPECT(pixel_at(2, 2) == RED && pixel_at(12, 2) == GREEN && pixel_at(12, 12) == WHITE);
}

TEST(a_list_keeps_the_program_and_a_copy_of_the_values) {
    program = use_program(NULL, PLAIN_FRAGMENT);
    GLint colour = uniform("colour");
    GLfloat values[] = {0, 0, 1, 1};
    glUseProgram(0);
    glNewList(1, GL_COMPILE);
    glUseProgram(program);
    glUniform4fv(colour, 1, values);
    EXPECT(glIsShader(glCreateShader(GL_VERTEX_SHADER))); // which no list holds
    glEndList();
    glNewList(2, GL_COMPILE);
    glUniform1i(colour, 1);
    glEndList();
    values[0] = 1;
    EXPECT_EQUAL(fill(), WHITE);
    EXPECT_ERROR(GL_NO_ERROR, glCallList(1));
    EXPECT_EQUAL(fill(), BLUE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glCallList(2));
}
