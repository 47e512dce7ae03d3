// Geometry shaders, as the commands see them: the modes that they take, and what they give.
#include "../support/shaders.h"

#include <stdio.h>

static const char NUMBERED[] = "#version 150\nflat out int number; void main() { number = gl_VertexID; }";

// Its shader gives one point for each vertex that it takes.
static GLuint use_splitter(const char *input) {
    char source[400];
    snprintf(source, sizeof source,
             "#version 150\nlayout(%s) in; layout(points, max_vertices = 6) out;\n"
             "flat in int number[]; flat out int result;\n"
             "void main() {\n"
             "    for (int i = 0; i < number.length(); i++) {\n"
             "        result = 100 * gl_PrimitiveIDIn + number[i]; EmitVertex();\n"
             "    }\n"
             "}",
             input);
    return use_recording_program(NUMBERED, source);
}

TEST(adjacent_vertices_come_in_the_order_of_the_specification) {
    use_splitter("lines_adjacency");
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_LINE_STRIP_ADJACENCY, 0, 5), GLint, 0, 1, 2, 3, 101, 102, 103, 104);
    use_splitter("triangles_adjacency");
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_TRIANGLES_ADJACENCY, 0, 11), GLint, 0, 1, 2, 3, 4, 5);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 8), GLint, 0, 1, 2, 6, 4, 3, 104, 100, 102,
                    105, 106, 107);
}

TEST(primitives_are_numbered_through_a_restart_and_afresh_in_each_instance) {
    use_splitter("lines");
    glEnable(GL_PRIMITIVE_RESTART);
    EXPECT_RECORDED(GL_POINTS, glDrawElementsInstanced(GL_LINE_STRIP, 5, GL_UNSIGNED_BYTE, "\1\2\0\3\4", 2), GLint, 1,
                    2, 103, 104, 1, 2, 103, 104);
}

TEST(the_mode_must_be_what_the_shader_takes_and_feedback_what_it_gives) {
    use_splitter("triangles");
    EXPECT_ERROR(GL_NO_ERROR, glDrawArrays(GL_TRIANGLE_FAN, 0, 3));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES_ADJACENCY, 0, 6));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 0, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBegin(GL_QUADS));
    start_recording(GL_TRIANGLES);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES, 0, 3));
}

TEST(a_point_grows_into_a_strip_that_is_drawn_and_counted) {
    use_context(3, 3, 0, NULL);
    GLuint program = link_and_use(new_program(NUMBERED,
                                              "#version 150\n"
                                              "layout(points) in; layout(triangle_strip, max_vertices = 4) out;\n"
                                              "void main() {\n"
                                              "    for (int i = 0; i < 9; i++) {\n"
                                              "        gl_Position = vec4(i % 2, i / 2, 0, 1); EmitVertex();\n"
                                              "    }\n"
                                              "}",
                                              PLAIN_FRAGMENT));
    glUniform4f(uniform("colour"), 0, 1, 0, 1);
    glBeginQuery(GL_PRIMITIVES_GENERATED, 1);
    glDrawArrays(GL_POINTS, 0, 3);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    EXPECT_EQUAL(query_result(1), 6);
    EXPECT(pixel_at(8, 8) == GREEN && pixel_at(15, 15) == GREEN && pixel_at(7, 8) == 0);
    EXPECT_EQUAL(program_integer(program, GL_GEOMETRY_VERTICES_OUT), 4);
    EXPECT_EQUAL(program_integer(program, GL_GEOMETRY_INPUT_TYPE), GL_POINTS);
    EXPECT_EQUAL(program_integer(program, GL_GEOMETRY_OUTPUT_TYPE), GL_TRIANGLE_STRIP);
    EXPECT_ERROR(GL_INVALID_OPERATION, program_integer(use_program(PLAIN_VERTEX, NULL), GL_GEOMETRY_VERTICES_OUT));
}

TEST(they_and_their_modes_need_3_2) {
    use_context(3, 1, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glCreateShader(GL_GEOMETRY_SHADER));
    EXPECT_ERROR(GL_INVALID_ENUM, glDrawArrays(GL_LINES_ADJACENCY, 0, 0));
    glNewList(1, GL_COMPILE);
    glBegin(GL_LINES_ADJACENCY);
    glEnd();
    glEndList();
    EXPECT_ERROR(GL_INVALID_ENUM, glCallList(1));
}
