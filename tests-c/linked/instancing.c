// Which vertices a draw is made of: instances, base vertices, restarts, and counts that are huge or reach too far.
#include "../support/shaders.h"

#include <limits.h>
#include <sys/resource.h>

static const char IDS[] = "#version 140\nflat out int result;\n"
                          "void main() { result = 10 * gl_InstanceID + gl_VertexID; gl_Position = vec4(0, 0, 0, 1); }";
static const char EXTRA[] = "attribute float extra; varying float result;\n"
                            "void main() { result = extra; gl_Position = vec4(0, 0, 0, 1); }";
static const char POSITION[] = "varying float result; void main() { gl_Position = gl_Vertex; result = gl_Vertex.x; }";

static void use_extra_array(const void *floats) {
    use_recording_program(EXTRA, NULL);
    glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 0, floats);
    glEnableVertexAttribArray(1);
}

TEST(each_instance_has_all_vertices_and_starts_its_own_strip) {
    use_recording_program(IDS, NULL);
    EXPECT_RECORDED(GL_LINES, glDrawArraysInstanced(GL_LINE_STRIP, 1, 3, 2), GLint, 1, 2, 2, 3, 11, 12, 12, 13);
    EXPECT_RECORDED(GL_POINTS, glDrawElementsInstancedBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, "\4\2", 2, 3), GLint,
                    7, 5, 17, 15);
    EXPECT_RECORDED(GL_POINTS, (glDrawArraysInstanced(GL_POINTS, 0, 5, 0), glDrawArrays(GL_POINTS, 1, 1)), GLint, 1);
    EXPECT_ERROR(GL_INVALID_VALUE, glDrawArraysInstanced(GL_POINTS, 0, 1, -1));
    glNewList(1, GL_COMPILE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArraysInstanced(GL_POINTS, 0, 1, 1));
}

TEST(a_divisor_steps_an_array_by_instance) {
    use_extra_array(LIST(GLfloat, 1, 2, 3));
    glVertexAttribDivisor(1, 2);
    EXPECT_RECORDED(GL_POINTS, glDrawArraysInstanced(GL_POINTS, 1000, 1, 5), GLfloat, 1, 1, 2, 2, 3);
    EXPECT_RECORDED(GL_POINTS, glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, "\4\2", 9), GLfloat, 1, 1);
    EXPECT_RECORDED(GL_POINTS, (glArrayElement(2), glBegin(GL_POINTS), glVertex2i(0, 0), glEnd()), GLfloat, 1);
    glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 0, NULL); // which keeps the divisor
    GLint divisor;
    glGetVertexAttribiv(1, GL_VERTEX_ATTRIB_ARRAY_DIVISOR, &divisor);
    EXPECT_EQUAL(divisor, 2);
    EXPECT_ERROR(GL_INVALID_VALUE, glVertexAttribDivisor(16, 1));
}

TEST(a_base_vertex_is_added_to_each_index) {
    use_extra_array(LIST(GLfloat, 10, 11, 12, 13));
    const void *lists[] = {LIST(GLushort, 0, 1), LIST(GLushort, 300)};
    EXPECT_RECORDED(GL_POINTS,
                    glMultiDrawElementsBaseVertex(GL_POINTS, LIST(GLsizei, 2, 1), GL_UNSIGNED_SHORT, lists, 2,
                                                  LIST(GLint, 2, -299)),
                    GLfloat, 12, 13, 11);
    EXPECT_RECORDED(GL_POINTS, glDrawRangeElementsBaseVertex(GL_POINTS, 0, 1, 2, GL_UNSIGNED_BYTE, "\1\0", 1), GLfloat,
                    12, 11);
}

TEST(the_restart_index_is_compared_whole_and_before_the_base_vertex) {
    use_recording_program(IDS, NULL);
    static const GLubyte indices[] = {0, 1, 2, 255, 3, 255, 255, 4, 5};
    glPrimitiveRestartIndex(255);
    glEnable(GL_PRIMITIVE_RESTART);
    EXPECT_RECORDED(GL_LINES, glDrawElementsBaseVertex(GL_LINE_LOOP, 9, GL_UNSIGNED_BYTE, indices, 1), GLint, 1, 2, 2,
                    3, 3, 1, 5, 6, 6, 5);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 255, 1), GLint, 255);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glPrimitiveRestartIndex(0xffff);
    EXPECT_RECORDED(GL_POINTS, glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, indices + 2), GLint, 2, 255);
    glDisable(GL_PRIMITIVE_RESTART);
    glPopClientAttrib();
    EXPECT(glIsEnabled(GL_PRIMITIVE_RESTART) && integer(GL_PRIMITIVE_RESTART_INDEX) == 255);
}

static void give_elements(const GLuint *indices, int count) {
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i < count; i++) glArrayElement(indices[i]);
    glEnd();
}

TEST(lists_and_single_elements_restart_too) {
    use_recording_program(POSITION, NULL);
    glVertexPointer(2, GL_SHORT, 0, LIST(GLshort, 10, 0, 11, 0, 12, 0, 13, 0, 14, 0));
    glEnableClientState(GL_VERTEX_ARRAY);
    static const GLuint indices[] = {0, 1, UINT_MAX, 2, 3};
    glPrimitiveRestartIndex(UINT_MAX);
    glEnable(GL_PRIMITIVE_RESTART);
    EXPECT_RECORDED(GL_LINES, glDrawElements(GL_LINE_STRIP, 5, GL_UNSIGNED_INT, indices), GLfloat, 10, 11, 12, 13);
    EXPECT_RECORDED(GL_LINES, give_elements(indices, 5), GLfloat, 10, 11, 12, 13);
    glNewList(1, GL_COMPILE);
    glDrawElementsBaseVertex(GL_LINE_STRIP, 5, GL_UNSIGNED_INT, indices, 1);
    give_elements(indices, 5);
    glEndList();
    glDisable(GL_PRIMITIVE_RESTART);
    EXPECT_RECORDED(GL_LINES, glCallList(1), GLfloat, 11, 12, 13, 14, 10, 11, 12, 13);
}

TEST(what_lies_outside_a_buffer_reads_as_zeros) {
    NEW_BUFFER(GL_ARRAY_BUFFER, GLfloat, 5, 6);
    use_extra_array(NULL);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 1, 3), GLfloat, 6, 0, 0);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, INT_MAX, 2), GLfloat, 0, 0);
    EXPECT_RECORDED(GL_POINTS,
                    glDrawElementsBaseVertex(GL_POINTS, 4, GL_UNSIGNED_INT, LIST(GLuint, 0, 1, 3, 1 << 30), -1),
                    GLfloat, 0, 5, 0, 0);
    glVertexAttribDivisor(1, 1);
    EXPECT_RECORDED(GL_POINTS, glDrawArraysInstanced(GL_POINTS, 0, 1, 4), GLfloat, 5, 6, 0, 0);
}

static long peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss >> 10;
}

TEST(huge_counts_are_all_drawn_in_bounded_memory) {
    enum { MANY = 1 << 23 };
    use_program("#version 140\n"
                "void main() { gl_Position = vec4(0.01, 0.01, (gl_VertexID + gl_InstanceID) % 2 * 9, 1); }",
                PLAIN_FRAGMENT);
    long before = peak_megabytes();
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glDrawArrays(GL_POINTS, 0, MANY);
    glDrawArraysInstanced(GL_POINTS, 0, 1, MANY);
    glDrawArraysInstanced(GL_POINTS, 0, 0, INT_MAX);
    glDrawArraysInstanced(GL_TRIANGLES, 0, 2, INT_MAX);
    glEndQuery(GL_SAMPLES_PASSED);
    EXPECT_EQUAL(query_result(1), MANY);
    EXPECT(peak_megabytes() - before < 128);
}
