// The binaries of programs.
#include "../support/shaders.h"

#include <stdlib.h>
#include <string.h>

static GLubyte binary[2000];
static GLsizei length;
static GLenum format;

static void save_program(void) {
    GLuint program = use_recording_program("#version 330\nin float extra; uniform float scale = 2; out float result; "
                                           "void main() { result = scale * extra; }",
                                           NULL);
    glUniform1f(uniform("scale"), 7);
    // Neither belongs to the binary until the next link.
    glBindAttribLocation(program, 5, "extra");
    glTransformFeedbackVaryings(program, 0, NULL, GL_INTERLEAVED_ATTRIBS);
    EXPECT_ERROR(GL_NO_ERROR, glGetProgramBinary(program, sizeof binary, &length, &format, binary));
    EXPECT_EQUAL(length, program_integer(program, GL_PROGRAM_BINARY_LENGTH));
}

// The copy has exactly that many bytes, so that valgrind sees a read past them.
static bool loads(GLuint program, GLsizei bytes) {
    void *copy = memcpy(malloc(bytes ?: 1), binary, bytes);
    EXPECT_ERROR(GL_NO_ERROR, glProgramBinary(program, format, copy, bytes));
    free(copy);
    return program_integer(program, GL_LINK_STATUS);
}

TEST(a_binary_gives_another_context_the_program_as_it_was_linked) {
    save_program();
    use_context(4, 1, 0, NULL);
    EXPECT(integer(GL_NUM_PROGRAM_BINARY_FORMATS) == 1 && integer(GL_PROGRAM_BINARY_FORMATS) == (GLint)format);
    GLuint program = glCreateProgram();
    EXPECT(loads(program, length));
    glUseProgram(program);
    glVertexAttrib1f(1, 3);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, 6);
    EXPECT_EQUAL(program_integer(program, GL_ATTACHED_SHADERS), 0);
}

TEST(a_binary_that_is_short_long_or_damaged_fails_the_link) {
    save_program();
    GLuint program = glCreateProgram();
    for (GLsizei at = 0; at < length; at++) {
        EXPECT(!loads(program, at));
        binary[at] ^= 1 << at % 8;
        EXPECT(!loads(program, length));
        EXPECT_CONTAINS(info_log(program), "the binary is");
        binary[at] ^= 1 << at % 8;
    }
    EXPECT(!loads(program, length + 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUseProgram(program));
    EXPECT(loads(program, length));
}

TEST(a_binary_needs_room_a_linked_program_and_its_format) {
    save_program();
    GLuint program = integer(GL_CURRENT_PROGRAM);
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetProgramBinary(program, length - 1, NULL, &format, binary));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetProgramBinary(glCreateProgram(), length, NULL, &format, binary));
    EXPECT_ERROR(GL_INVALID_ENUM, glProgramBinary(program, format + 1, binary, length));
    EXPECT_ERROR(GL_INVALID_VALUE, glProgramBinary(program, format, binary, -1));
}

TEST(a_binary_brings_no_stage_that_the_context_lacks) {
    GLuint program = use_compute("layout(local_size_x = 1) in; void main() {}");
    glGetProgramBinary(program, sizeof binary, &length, &format, binary);
    EXPECT(loads(program, length));
    use_context(4, 1, 0, NULL);
    EXPECT(!loads(glCreateProgram(), length));
}
