// Generic vertex attributes and vertex array objects.
#include "../support/shaders.h"

#include <limits.h>

static const char COLOURED_BY_EXTRA[] =
    "attribute vec4 extra; void main() { gl_Position = gl_Vertex; gl_FrontColor = extra; }";
static const GLshort COVER[] = {-1, -1, 3, -1, -1, 3}, NOTHING[6] = {0};

static const GLfloat *attribute(GLuint index, GLenum name) {
    static GLfloat values[4];
    glGetVertexAttribfv(index, name, values);
    EXPECT_NO_ERROR();
    return values;
}

static uint32_t draw_triangle(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return pixel_at(8, 8);
}

TEST(current_values_are_converted_completed_and_saved) {
    EXPECT_VALUES(attribute(15, GL_CURRENT_VERTEX_ATTRIB), GLfloat, 0, 0, 0, 1);
    glVertexAttrib2s(15, 3, -4);
    glVertexAttrib4Nub(3, 255, 0, 255, 0);
    glPushAttrib(GL_CURRENT_BIT);
    glVertexAttrib4ubv(3, LIST(GLubyte, 255, 0, 1, 2));
    EXPECT_VALUES(attribute(3, GL_CURRENT_VERTEX_ATTRIB), GLfloat, 255, 0, 1, 2);
    glPopAttrib();
    EXPECT_VALUES(attribute(3, GL_CURRENT_VERTEX_ATTRIB), GLfloat, 1, 0, 1, 0);
    EXPECT_VALUES(attribute(15, GL_CURRENT_VERTEX_ATTRIB), GLfloat, 3, -4, 0, 1);
    EXPECT_EQUAL(fill(), WHITE); // attribute 3 is not the colour
    GLfloat values[4];
    EXPECT_ERROR(GL_INVALID_VALUE, glVertexAttrib1f(16, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetVertexAttribfv(0, GL_CURRENT_VERTEX_ATTRIB, values));
}

TEST(an_array_reports_its_description_and_the_client_stack_saves_it) {
    glVertexAttribPointer(0, 2, GL_SHORT, GL_TRUE, 6, COVER);
    glEnableVertexAttribArray(0);
    EXPECT_ERROR(GL_INVALID_VALUE, glVertexAttribPointer(0, 5, GL_FLOAT, GL_FALSE, 0, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, -1, NULL));
    EXPECT_ERROR(GL_INVALID_ENUM, glVertexAttribPointer(0, 4, GL_BITMAP, GL_FALSE, 0, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glEnableVertexAttribArray(16));
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glDisableVertexAttribArray(0);
    glPopClientAttrib();
    EXPECT(*attribute(0, GL_VERTEX_ATTRIB_ARRAY_ENABLED) && *attribute(0, GL_VERTEX_ATTRIB_ARRAY_NORMALIZED));
    EXPECT(*attribute(0, GL_VERTEX_ATTRIB_ARRAY_SIZE) == 2 && *attribute(0, GL_VERTEX_ATTRIB_ARRAY_STRIDE) == 6);
    EXPECT_EQUAL(*attribute(0, GL_VERTEX_ATTRIB_ARRAY_TYPE), GL_SHORT);
    void *pointer;
    glGetVertexAttribPointerv(0, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
    EXPECT(pointer == COVER && !glIsEnabled(GL_VERTEX_ARRAY) && integer(GL_VERTEX_ARRAY_SIZE) == 4);
}

TEST(attribute_0_is_the_position) {
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++) glVertexAttrib2sv(0, COVER + 2 * i);
    glEnd();
    EXPECT_EQUAL(pixel_at(8, 8), WHITE);
    glVertexPointer(2, GL_SHORT, 0, COVER);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 0, NOTHING);
    glEnableVertexAttribArray(0);
    EXPECT_EQUAL(draw_triangle(), 0);
    glDisableVertexAttribArray(0);
    use_program("attribute vec4 at; void main() { gl_Position = at; gl_FrontColor = vec4(1.0); }", NULL);
    EXPECT_EQUAL(glGetAttribLocation(integer(GL_CURRENT_PROGRAM), "at"), 0);
    EXPECT_EQUAL(draw_triangle(), WHITE);
}

TEST(a_shader_gets_the_array_or_else_the_current_value) {
    use_program(COLOURED_BY_EXTRA, NULL);
    glVertexPointer(2, GL_SHORT, 0, COVER);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexAttrib3f(1, 0, 1, 0);
    static const GLubyte reds[] = {1, 1, 1};
    glVertexAttribPointer(1, 1, GL_UNSIGNED_BYTE, GL_FALSE, 0, reds);
    EXPECT_EQUAL(draw_triangle(), GREEN);
    glEnableVertexAttribArray(1);
    EXPECT_EQUAL(draw_triangle(), RED);
    glVertexAttribPointer(1, 1, GL_UNSIGNED_BYTE, GL_TRUE, 0, reds);
    glVertexAttribPointer(2, 4, GL_FLOAT, GL_FALSE, 0, OFFSET(16)); // no memory, but the shader does not read it
    glEnableVertexAttribArray(2);
    EXPECT_EQUAL(draw_triangle(), 0x010000ff);
}

TEST(lists_and_single_elements_carry_generic_attributes) {
    GLfloat blues[] = {0, 0, 1, 0, 0, 1, 0, 0, 1};
    glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 0, COVER);
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, 0, blues);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEndList();
    glNewList(2, GL_COMPILE); // a list draws few vertices in another way than many
    glDrawElements(GL_TRIANGLES, 9, GL_UNSIGNED_BYTE, LIST(GLubyte, 0, 1, 2, 0, 1, 2, 0, 1, 2));
    glEndList();
    for (int i = 0; i < 3; i++) blues[3 * i] = 1;
    use_program(COLOURED_BY_EXTRA, NULL);
    for (GLuint list = 1; list <= 2; list++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glCallList(list);
        EXPECT_EQUAL(pixel_at(8, 8), BLUE);
    }
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++) glArrayElement(i);
    glEnd();
    EXPECT_EQUAL(pixel_at(8, 8), 0xff00ffff);
}

static GLuint count_points(GLsizei count) {
    GLuint samples;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glDrawArrays(GL_POINTS, 0, count);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    return samples;
}

TEST(a_vertex_shader_needs_no_position_array_and_a_huge_count_ends) {
    EXPECT_EQUAL(count_points(INT_MAX), 0);
    use_program("attribute vec4 extra; void main() { gl_Position = extra; gl_FrontColor = vec4(1.0); }", NULL);
    EXPECT_EQUAL(count_points(5), 5);
    EXPECT_EQUAL(count_points(100000), 100000);
    glDrawArrays(GL_POINTS, 0, INT_MAX); // nothing counts these, and all are the same
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof COVER, COVER, GL_STATIC_DRAW);
    glVertexAttribPointer(1, 2, GL_SHORT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, INT_MAX);
    EXPECT_EQUAL(pixel_at(2, 2), WHITE);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, LIST(GLubyte, 2, 1, 0));
    EXPECT_EQUAL(pixel_at(2, 2), WHITE);
}

TEST(a_vertex_array_object_holds_arrays_in_buffers) {
    use_context(1, 1, 0, "GL_ARB_vertex_array_object GL_ARB_vertex_shader GL_ARB_direct_state_access");
    GLuint object;
    glGenVertexArrays(1, &object);
    EXPECT(!glIsVertexArray(object));
    EXPECT_ERROR(GL_INVALID_OPERATION, glEnableVertexArrayAttrib(object, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindVertexArray(object + 1));
    glBindVertexArray(object);
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexPointer(2, GL_SHORT, 0, COVER));
    EXPECT_ERROR(GL_INVALID_OPERATION, glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 0, COVER));
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof COVER, COVER, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_SHORT, GL_FALSE, 0, NULL);
    glBindVertexArray(0);
    glEnableVertexArrayAttrib(object, 0);
    glVertexArrayElementBuffer(object, 1);
    GLint values[2];
    glGetVertexArrayiv(object, GL_ELEMENT_ARRAY_BUFFER_BINDING, &values[0]);
    glGetVertexArrayIndexediv(object, 0, GL_VERTEX_ATTRIB_ARRAY_SIZE, &values[1]);
    EXPECT_VALUES(values, GLint, 1, 2);
    EXPECT_EQUAL(draw_triangle(), 0);
    glBindVertexArray(object);
    EXPECT_EQUAL(draw_triangle(), WHITE);
    glDeleteVertexArrays(1, &object);
    EXPECT_EQUAL(integer(GL_VERTEX_ARRAY_BINDING), 0);
    EXPECT_NO_ERROR();
}

TEST(the_core_profile_draws_with_a_vertex_shader_and_an_array_object) {
    use_context(3, 1, STRANDGL_CORE_PROFILE, NULL);
    GLuint program = use_program("attribute vec4 extra; void main() { gl_Position = extra; }", PLAIN_FRAGMENT), object;
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    NEW_BUFFER(GL_ARRAY_BUFFER, GLfloat, 0, 0);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glUseProgram(0);
    glPointSize(4);
    EXPECT_ERROR(GL_NO_ERROR, glDrawArrays(GL_POINTS, 0, 1));
    EXPECT_EQUAL(pixel_at(8, 8), 0);
    glUseProgram(program);
    glUniform4f(uniform("colour"), 1, 0, 0, 1);
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT_EQUAL(pixel_at(8, 8), RED);
}
