// Vertex bindings, the formats that came after OpenGL 3.3, and binding many buffers at once.
#include "../support/shaders.h"

static const char PASS_EXTRA[] = "#version 130\nin vec4 extra; out vec4 result;\n"
                                 "void main() { result = extra; gl_Position = vec4(0, 0, 0, 1); }";

static GLint indexed(GLenum name, GLuint index) {
    GLint value = -1;
    EXPECT_ERROR(GL_NO_ERROR, glGetIntegeri_v(name, index, &value));
    return value;
}

static GLint of_attribute(GLuint index, GLenum name) {
    GLint value = -1;
    EXPECT_ERROR(GL_NO_ERROR, glGetVertexAttribiv(index, name, &value));
    return value;
}

TEST(an_attribute_reads_its_binding_at_both_offsets) {
    use_recording_program(PASS_EXTRA, NULL);
    GLuint buffer = NEW_BUFFER(GL_COPY_WRITE_BUFFER, GLfloat, 0, 1, 2, 3, 4, 5, 6, 7, 8), object;
    glCreateVertexArrays(1, &object);
    glEnableVertexArrayAttrib(object, 1);
    glVertexArrayAttribFormat(object, 1, 2, GL_FLOAT, GL_FALSE, 4);
    glVertexArrayAttribBinding(object, 1, 0);
    glVertexArrayVertexBuffer(object, 0, buffer, 8, 12);
    glBindVertexArray(object);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 3), GLfloat, 3, 4, 0, 1, 6, 7, 0, 1, 0, 0, 0, 1);
    EXPECT(of_attribute(1, GL_VERTEX_ATTRIB_BINDING) == 0 && of_attribute(1, GL_VERTEX_ATTRIB_RELATIVE_OFFSET) == 4);
    EXPECT_EQUAL(of_attribute(1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING), buffer);

    glBindVertexBuffer(0, buffer, 0, 0); // a stride of 0 repeats one element
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 100, 2), GLfloat, 1, 2, 0, 1, 1, 2, 0, 1);
    glBindVertexBuffer(0, buffer, 0, 8);
    glVertexBindingDivisor(0, 2);
    EXPECT_RECORDED(GL_POINTS, glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 1, 3, 1), GLfloat, 3, 4, 0, 1, 3, 4, 0,
                    1, 5, 6, 0, 1);
}

TEST(a_pointer_sets_the_format_and_the_binding_of_its_own_index) {
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 64, NULL);
    EXPECT_EQUAL(indexed(GL_VERTEX_BINDING_STRIDE, 2), 16);
    glVertexAttribBinding(2, 5);
    glVertexAttribPointer(2, 3, GL_SHORT, GL_FALSE, 0, OFFSET(10));
    EXPECT(of_attribute(2, GL_VERTEX_ATTRIB_BINDING) == 2 && of_attribute(2, GL_VERTEX_ATTRIB_ARRAY_STRIDE) == 0);
    EXPECT(indexed(GL_VERTEX_BINDING_STRIDE, 2) == 6 && indexed(GL_VERTEX_BINDING_OFFSET, 2) == 10);
    EXPECT_EQUAL(indexed(GL_VERTEX_BINDING_BUFFER, 2), buffer);
    EXPECT_ERROR(GL_INVALID_VALUE, glBindVertexBuffer(integer(GL_MAX_VERTEX_ATTRIB_BINDINGS), buffer, 0, 0));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindVertexBuffer(0, buffer, -1, 0));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindVertexBuffer(0, buffer, 0, integer(GL_MAX_VERTEX_ATTRIB_STRIDE) + 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glVertexAttribFormat(0, 1, GL_FLOAT, GL_FALSE, -1));
    EXPECT_ERROR(GL_INVALID_ENUM, glVertexAttribLFormat(0, 1, GL_FLOAT, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexArrayAttribBinding(77, 0, 0));
}

TEST(the_offset_of_a_binding_with_no_buffer_is_never_followed) {
    use_recording_program(PASS_EXTRA, NULL);
    glEnableVertexAttribArray(1);
    glBindVertexBuffer(1, 0, 64, 16);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, 0, 0, 0, 0);
}

TEST(fixed_point_small_floats_and_signed_values_are_exact) {
    use_recording_program(PASS_EXTRA, NULL);
    const GLuint floats = 0x3c0 | 0x400 << 11 | 0x1c0u << 22; // 1, 2 and 0.5
    glVertexAttribP3ui(1, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_TRUE, floats);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, 1, 2, 0.5, 1);
    EXPECT_ERROR(GL_INVALID_ENUM, glVertexAttribP4ui(1, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, floats));
    glEnableVertexAttribArray(1);
    glVertexAttribPointer(1, 3, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0, &floats);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, 1, 2, 0.5, 1);
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(1, 4, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0, NULL));
    glVertexAttribPointer(1, 2, GL_FIXED, GL_TRUE, 0, LIST(GLint, 0x18000, -0x4000));
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, 1.5, -0.25, 0, 1);
    glVertexAttribPointer(1, 4, GL_BYTE, GL_TRUE, 0, LIST(GLbyte, -128, -127, 0, 127));
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLfloat, -1, -1, 0, 1);
}

TEST(current_doubles_keep_every_bit_through_lists_and_the_attribute_stack) {
    GLdouble value[4];
    glNewList(1, GL_COMPILE);
    glVertexAttribL4d(3, 0.1, 1e300, -0.3, 1e-300);
    glEndList();
    glCallList(1);
    glPushAttrib(GL_CURRENT_BIT);
    glVertexAttribL3dv(3, LIST(GLdouble, 5, 6, 7));
    glGetVertexAttribLdv(3, GL_CURRENT_VERTEX_ATTRIB, value);
    EXPECT_VALUES(value, GLdouble, 5, 6, 7);
    glPopAttrib();
    glGetVertexAttribLdv(3, GL_CURRENT_VERTEX_ATTRIB, value);
    EXPECT_VALUES(value, GLdouble, 0.1, 1e300, -0.3, 1e-300);

    glVertexAttribLPointer(3, 3, GL_DOUBLE, 0, LIST(GLdouble, 1, 2, 3, 0.4, 0.5, 0.6));
    glEnableVertexAttribArray(3);
    glArrayElement(1);
    glGetVertexAttribLdv(3, GL_CURRENT_VERTEX_ATTRIB, value);
    EXPECT_VALUES(value, GLdouble, 0.4, 0.5, 0.6);
    EXPECT(of_attribute(3, GL_VERTEX_ATTRIB_ARRAY_LONG) && !of_attribute(3, GL_VERTEX_ATTRIB_ARRAY_INTEGER));
}

TEST(binding_many_buffers_skips_only_the_faulty_ones) {
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 64, NULL);
    const GLuint names[] = {buffer, 99, buffer};
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 1, 3, names));
    EXPECT_EQUAL(indexed(GL_SHADER_STORAGE_BUFFER_BINDING, 2), 0);
    EXPECT_EQUAL(indexed(GL_SHADER_STORAGE_BUFFER_BINDING, 3), buffer);
    EXPECT_EQUAL(integer(GL_SHADER_STORAGE_BUFFER_BINDING), 0);
    EXPECT_ERROR(GL_INVALID_VALUE, glBindBuffersRange(GL_ATOMIC_COUNTER_BUFFER, 0, 3, LIST(GLuint, buffer, 0, buffer),
                                                      LIST(GLintptr, 2, -1, 8), LIST(GLsizeiptr, 4, 0, 12)));
    EXPECT(indexed(GL_ATOMIC_COUNTER_BUFFER_BINDING, 0) == 0 && indexed(GL_ATOMIC_COUNTER_BUFFER_SIZE, 2) == 12);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindBuffersBase(GL_UNIFORM_BUFFER, 1, INT32_MAX, names));
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glBindVertexBuffers(0, 3, names, LIST(GLintptr, 1, 2, 3), LIST(GLsizei, 4, 5, 6)));
    EXPECT(indexed(GL_VERTEX_BINDING_OFFSET, 1) == 0 && indexed(GL_VERTEX_BINDING_STRIDE, 2) == 6);
    glBindVertexBuffers(2, 1, NULL, NULL, NULL);
    EXPECT(indexed(GL_VERTEX_BINDING_BUFFER, 2) == 0 && indexed(GL_VERTEX_BINDING_STRIDE, 2) == 16);
    glDeleteBuffers(1, &buffer);
    EXPECT(indexed(GL_SHADER_STORAGE_BUFFER_BINDING, 3) == 0 && indexed(GL_ATOMIC_COUNTER_BUFFER_BINDING, 2) == 0);
    EXPECT_EQUAL(indexed(GL_VERTEX_BINDING_BUFFER, 0), 0);
}

TEST(a_shader_gets_all_four_doubles_from_arrays_and_from_immediate_mode) {
    use_recording_program("#version 410\nin dvec4 extra; out dvec4 result;\n"
                          "void main() { result = extra; gl_Position = vec4(0, 0, 0, 1); }",
                          NULL);
    EXPECT_RECORDED(GL_POINTS,
                    (glBegin(GL_POINTS), glVertexAttribL4d(1, 0.1, 0.2, 0.3, 0.4), glVertex2i(0, 0),
                     glVertexAttribL4d(1, 0.1, 0.2, 0.7, 0.8), glVertex2i(0, 0), glEnd()),
                    GLdouble, 0.1, 0.2, 0.3, 0.4, 0.1, 0.2, 0.7, 0.8);
    glVertexAttribLPointer(1, 4, GL_DOUBLE, 8, LIST(GLdouble, 1.1, 1.2, 1.3, 1.4, 1.5));
    glEnableVertexAttribArray(1);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 1, 1), GLdouble, 1.2, 1.3, 1.4, 1.5);
}
