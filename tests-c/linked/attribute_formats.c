// Integer, half-float, packed and BGRA attributes.
#include "../support/shaders.h"

#include <limits.h>

static const char FLOATS[] = "attribute vec4 extra; varying vec4 result;\n"
                             "void main() { gl_Position = gl_Vertex; result = extra; }";
static const char INTEGERS[] = "#version 130\nin ivec4 extra; flat out ivec4 result;\n"
                               "void main() { gl_Position = gl_Vertex; result = extra; }";

#define PACK(x, y, z, w) (((x) & 1023u) | ((y) & 1023u) << 10 | ((z) & 1023u) << 20 | ((w) & 3u) << 30)
#define EXPECT_POINT(type, ...) EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), type, __VA_ARGS__)

static const GLfloat *current(GLenum name) {
    static GLfloat values[4];
    EXPECT_ERROR(GL_NO_ERROR, glGetFloatv(name, values));
    return values;
}

TEST(integers_reach_the_shader_with_all_their_bits) {
    use_recording_program(INTEGERS, NULL);
    enum { SIGNALLING_NAN = 0x7f800001 };
    glVertexAttribI2i(1, SIGNALLING_NAN, INT_MIN);
    EXPECT_POINT(GLint, SIGNALLING_NAN, INT_MIN, 0, 1);
    glNewList(1, GL_COMPILE);
    glVertexAttribI4bv(1, LIST(GLbyte, -1, 2, -3, 4));
    glEndList();
    glCallList(1);
    GLint values[4];
    glGetVertexAttribIiv(1, GL_CURRENT_VERTEX_ATTRIB, values);
    EXPECT_VALUES(values, GLint, -1, 2, -3, 4);
    glVertexAttribIPointer(1, 3, GL_SHORT, 0, LIST(GLshort, -7, 8, 9));
    glEnableVertexAttribArray(1);
    EXPECT_POINT(GLint, -7, 8, 9, 1);
    EXPECT_ERROR(GL_INVALID_ENUM, glVertexAttribIPointer(1, 4, GL_FLOAT, 0, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glVertexAttribIPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, 0, NULL));
    glGetVertexAttribIiv(1, GL_VERTEX_ATTRIB_ARRAY_INTEGER, values);
    EXPECT_EQUAL(values[0], GL_TRUE);
}

TEST(arrays_hold_half_floats_and_packed_words) {
    use_recording_program(FLOATS, NULL);
    glEnableVertexAttribArray(1);
    glVertexAttribPointer(1, 2, GL_HALF_FLOAT, GL_TRUE, 0, LIST(GLushort, 0x3800, 0xc200));
    EXPECT_POINT(GLfloat, 0.5, -3, 0, 1);
    glVertexAttribPointer(1, 4, GL_INT_2_10_10_10_REV, GL_FALSE, 0, LIST(GLuint, PACK(-512, 511, -1, -2)));
    EXPECT_POINT(GLfloat, -512, 511, -1, -2);
    glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, GL_TRUE, 0, LIST(GLuint, PACK(1023, 0, 0, 3)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(1, 3, GL_INT_2_10_10_10_REV, GL_TRUE, 0, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, GL_FALSE, 0, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(1, GL_BGRA, GL_SHORT, GL_TRUE, 0, NULL));
    EXPECT_POINT(GLfloat, 0, 0, 1, 1);
    EXPECT_ERROR(GL_NO_ERROR, glNormalPointer(GL_INT_2_10_10_10_REV, 0, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexPointer(2, GL_INT_2_10_10_10_REV, 0, NULL));
    EXPECT_ERROR(GL_INVALID_ENUM, glFogCoordPointer(GL_INT_2_10_10_10_REV, 0, NULL));
}

TEST(a_packed_word_sets_as_many_components_as_its_command_says) {
    glTexCoordP2ui(GL_INT_2_10_10_10_REV, PACK(-3, 4, 5, 1));
    EXPECT_ERROR(GL_INVALID_ENUM, glTexCoordP4ui(GL_UNSIGNED_INT, 0));
    EXPECT_VALUES(current(GL_CURRENT_TEXTURE_COORDS), GLfloat, -3, 4, 0, 1);
    glColorP4uiv(GL_UNSIGNED_INT_2_10_10_10_REV, LIST(GLuint, PACK(0, 1023, 0, 0)));
    EXPECT_VALUES(current(GL_CURRENT_COLOR), GLfloat, 0, 1, 0, 0);
    use_recording_program(FLOATS, NULL);
    glVertexAttribP3ui(1, GL_INT_2_10_10_10_REV, GL_TRUE, PACK(511, -512, 511, 0));
    EXPECT_POINT(GLfloat, 1, -1, 1, 1);
}

TEST(each_type_of_array_arrives_with_its_version) {
    use_context(2, 1, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glVertexPointer(4, GL_HALF_FLOAT, 0, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, NULL));
    use_context(3, 2, 0, NULL);
    EXPECT_ERROR(GL_NO_ERROR, glVertexPointer(4, GL_HALF_FLOAT, 0, NULL));
    EXPECT_ERROR(GL_NO_ERROR, glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, NULL));
    EXPECT_ERROR(GL_INVALID_ENUM, glVertexPointer(4, GL_INT_2_10_10_10_REV, 0, NULL));
}
