// Uniform blocks and their buffers, and unsigned uniforms.
#include "../support/shaders.h"

#include <limits.h>
#include <string.h>

static const char PALETTE[] = "#version 140\nlayout(std140) uniform Palette { vec4 colours[2]; };\n"
                              "uniform int pick; out vec4 colour; void main() { colour = colours[pick]; }";

static GLint member(const char *name, GLenum property) {
    GLuint program = integer(GL_CURRENT_PROGRAM), index;
    GLint value;
    glGetUniformIndices(program, 1, &name, &index);
    EXPECT_ERROR(GL_NO_ERROR, glGetActiveUniformsiv(program, 1, &index, property, &value));
    return value;
}

static GLint block_integer(GLuint block, GLenum name) {
    GLint value = -1;
    glGetActiveUniformBlockiv(integer(GL_CURRENT_PROGRAM), block, name, &value);
    return value;
}

TEST(the_layout_of_a_block_can_be_asked_for) {
    GLuint program = use_program("#version 150\n"
                                 "layout(std140) uniform B { float f; layout(row_major) mat2x3 m; uint u[3]; } b[2];\n"
                                 "uniform float plain;\n"
                                 "void main() { gl_Position = vec4(b[0].m[0] * b[1].f * plain, b[1].u[2]); }",
                                 NULL);
    EXPECT(member("B.f", GL_UNIFORM_OFFSET) == 0 && member("B.m", GL_UNIFORM_OFFSET) == 16);
    EXPECT(member("B.m", GL_UNIFORM_MATRIX_STRIDE) == 16 && member("B.m", GL_UNIFORM_IS_ROW_MAJOR));
    EXPECT(member("B.u", GL_UNIFORM_OFFSET) == 64 && member("B.u[0]", GL_UNIFORM_ARRAY_STRIDE) == 16);
    EXPECT(member("B.u", GL_UNIFORM_SIZE) == 3 && member("B.u", GL_UNIFORM_TYPE) == GL_UNSIGNED_INT);
    EXPECT(member("plain", GL_UNIFORM_BLOCK_INDEX) == -1 && member("plain", GL_UNIFORM_OFFSET) == -1);
    EXPECT_EQUAL(glGetUniformLocation(program, "B.f"), -1);
    EXPECT_EQUAL(program_integer(program, GL_ACTIVE_UNIFORM_BLOCKS), 2);
    EXPECT_EQUAL(program_integer(program, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH), 5);
    GLuint second = glGetUniformBlockIndex(program, "B[1]");
    char name[8];
    glGetActiveUniformBlockName(program, second, sizeof name, NULL, name);
    EXPECT(!strcmp(name, "B[1]") && glGetUniformBlockIndex(program, "B[2]") == GL_INVALID_INDEX);
    EXPECT_EQUAL(block_integer(second, GL_UNIFORM_BLOCK_DATA_SIZE), 112);
    EXPECT_EQUAL(block_integer(second, GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS), 3);
    EXPECT_EQUAL(block_integer(second, GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER), GL_TRUE);
    EXPECT_EQUAL(block_integer(second, GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER), GL_FALSE);
    EXPECT_ERROR(GL_INVALID_VALUE, block_integer(2, GL_UNIFORM_BLOCK_BINDING));
    GLint values[2] = {7, 7};
    EXPECT_ERROR(GL_INVALID_VALUE, glGetActiveUniformsiv(program, 2, LIST(GLuint, 0, 4), GL_UNIFORM_SIZE, values));
    EXPECT_VALUES(values, GLint, 7, 7);
}

TEST(a_block_reads_the_range_at_its_binding_point_as_it_is_at_each_draw) {
    use_context(3, 1, 0, NULL);
    GLuint program = use_program(PLAIN_VERTEX, PALETTE);
    GLuint buffer = NEW_BUFFER(GL_UNIFORM_BUFFER, GLfloat, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBindBufferRange(GL_UNIFORM_BUFFER, 83, buffer, 16, 32);
    EXPECT_EQUAL(fill(), RED);
    glUniformBlockBinding(program, 0, 83);
    EXPECT_ERROR(GL_INVALID_VALUE, glUniformBlockBinding(program, 0, 84));
    EXPECT_ERROR(GL_INVALID_VALUE, glUniformBlockBinding(program, 1, 0));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindBufferRange(GL_UNIFORM_BUFFER, 83, buffer, 4, 32));
    glRectf(-1, -1, 0, 1);
    glBufferSubData(GL_UNIFORM_BUFFER, 16, 16, LIST(GLfloat, 1, 1, 1, 1));
    glRectf(0, -1, 1, 1);
    EXPECT(pixel_at(0, 0) == GREEN && pixel_at(15, 0) == WHITE);
    EXPECT_EQUAL(block_integer(0, GL_UNIFORM_BLOCK_BINDING), 83);
    glLinkProgram(program);
    EXPECT_EQUAL(block_integer(0, GL_UNIFORM_BLOCK_BINDING), 0);
}

TEST(what_a_buffer_lacks_of_a_block_reads_as_zeros) {
    use_program(PLAIN_VERTEX, PALETTE);
    PAINT(8, 8, BLUE);
    EXPECT_EQUAL(fill(), 0);
    GLuint buffer = NEW_BUFFER(GL_UNIFORM_BUFFER, GLfloat, 1, 1, 1, 1, 1, 1);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 0, 4);
    EXPECT_EQUAL(fill(), 0xff000000);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 0, INT_MAX);
    glUniform1i(uniform("pick"), 1);
    EXPECT_EQUAL(fill(), 0xffff0000);
    glUniform1i(uniform("pick"), INT_MAX);
    EXPECT_EQUAL(fill(), 0);
    glUniform1i(uniform("pick"), 0);
    glDeleteBuffers(1, &buffer);
    EXPECT_EQUAL(fill(), 0);
}

TEST(unsigned_uniforms_take_only_unsigned_commands) {
    GLuint program =
        use_recording_program("#version 130\n"
                              "uniform uvec2 pairs[2]; uniform bool flag; flat out uvec2 result;\n"
                              "void main() { result = flag ? pairs[1] : pairs[0]; gl_Position = vec4(0); }",
                              NULL);
    glUniform2uiv(uniform("pairs"), 2, LIST(GLuint, 1, 2, UINT_MAX, 4));
    glUniform1ui(uniform("flag"), 1u << 31);
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform2i(uniform("pairs[1]"), 0, 0));
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLuint, UINT_MAX, 4);
    GLuint words[2];
    glGetUniformuiv(program, uniform("pairs[1]"), words);
    EXPECT_VALUES(words, GLuint, UINT_MAX, 4);
    GLfloat floats[2];
    glGetUniformfv(program, uniform("pairs[1]"), floats);
    EXPECT_VALUES(floats, GLfloat, 4294967296.0f, 4);
}
