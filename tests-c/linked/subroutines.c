// Subroutines, and the uniforms that choose among them.
#include "../support/shaders.h"

enum { STAGE = GL_FRAGMENT_SHADER, TO_RED = 0, TO_BLUE = 1, TURN = 2 };

static GLuint use_subroutines(void) {
    use_context(4, 5, 0, NULL);
    return use_450(STAGE, "subroutine vec4 Source(); subroutine void Step(inout vec4 v);\n"
                          "layout(index = 0) subroutine(Source) vec4 red() { return vec4(1, 0, 0, 1); }\n"
                          "layout(index = 1) subroutine(Source) vec4 blue() { return vec4(0, 0, 1, 1); }\n"
                          "layout(index = 2) subroutine(Step) void turn(inout vec4 v) { v = v.brga; }\n"
                          "layout(location = 0) subroutine uniform Source sources[2];\n"
                          "layout(location = 2) subroutine uniform Step change; uniform int pick;\n"
                          "void main() { vec4 v = sources[pick](); change(v); gl_FragColor = v; }");
}

static GLuint chosen(GLint location) {
    GLuint index = 99;
    EXPECT_ERROR(GL_NO_ERROR, glGetUniformSubroutineuiv(STAGE, location, &index));
    return index;
}

TEST(each_draw_calls_the_subroutines_chosen_before_it) {
    use_subroutines();
    glUniformSubroutinesuiv(STAGE, 3, LIST(GLuint, TO_RED, TO_BLUE, TURN));
    glRectf(-1, -1, 0, 1);
    glUniformSubroutinesuiv(STAGE, 3, LIST(GLuint, TO_BLUE, TO_RED, TURN));
    glRectf(0, -1, 1, 1);
    EXPECT(pixel_at(0, 0) == GREEN && pixel_at(15, 0) == RED);
    glUniform1i(uniform("pick"), 1);
    EXPECT_EQUAL(fill(), GREEN);
}

TEST(a_wrong_choice_changes_nothing_and_using_the_program_forgets_a_right_one) {
    GLuint program = use_subroutines(), first = chosen(0), other = first == TO_RED ? TO_BLUE : TO_RED;
    EXPECT_ERROR(GL_INVALID_VALUE, glUniformSubroutinesuiv(STAGE, 2, LIST(GLuint, other, other)));
    EXPECT_ERROR(GL_INVALID_VALUE, glUniformSubroutinesuiv(STAGE, 3, LIST(GLuint, other, other, 3)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniformSubroutinesuiv(STAGE, 3, LIST(GLuint, other, other, TO_RED)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniformSubroutinesuiv(GL_VERTEX_SHADER, 0, NULL));
    EXPECT_EQUAL(chosen(0), first);
    glUniformSubroutinesuiv(STAGE, 3, LIST(GLuint, other, other, TURN));
    EXPECT_EQUAL(chosen(0), other);
    glUseProgram(program);
    EXPECT(chosen(0) == first && chosen(2) == TURN);
}

TEST(subroutines_and_their_uniforms_are_listed) {
    GLuint program = use_subroutines();
    EXPECT_EQUAL(glGetSubroutineIndex(program, STAGE, "blue"), TO_BLUE);
    EXPECT_EQUAL(glGetSubroutineIndex(program, STAGE, "main"), GL_INVALID_INDEX);
    EXPECT_EQUAL(glGetSubroutineUniformLocation(program, STAGE, "sources[1]"), 1);
    GLint values[3];
    GLuint index = glGetProgramResourceIndex(program, GL_FRAGMENT_SUBROUTINE_UNIFORM, "sources");
    glGetProgramStageiv(program, STAGE, GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS, values);
    glGetActiveSubroutineUniformiv(program, STAGE, index, GL_COMPATIBLE_SUBROUTINES, values + 1);
    EXPECT_VALUES(values, GLint, 3, TO_RED, TO_BLUE);
}
