// Transform feedback: what is recorded and where, and what cannot change meanwhile.
#include "../support/shaders.h"

static const char VERTEX_ID[] = "#version 130\nflat out int result;\n"
                                "void main() { result = gl_VertexID; gl_Position = vec4(0, 0, 0, 1); }";
static const char THREE_OUTPUTS[] = "#version 130\nout vec2 pair; flat out uint word; out float list[2];\n"
                                    "void main() {\n"
                                    "    pair = vec2(gl_VertexID, 0.5); word = 7u; list = float[](2.0, 3.0);\n"
                                    "    gl_Position = vec4(0, 0, 0, 1);\n"
                                    "}";

static GLint binding_point(GLenum name, GLuint index) {
    GLint value = -1;
    glGetIntegeri_v(name, index, &value);
    return value;
}

static const void *contents(GLuint buffer, size_t bytes) {
    static GLuint words[16];
    EXPECT_ERROR(GL_NO_ERROR, glGetNamedBufferSubData(buffer, 0, bytes, words));
    return words;
}

TEST(strips_loops_and_fans_are_recorded_as_separate_primitives) {
    use_recording_program(VERTEX_ID, NULL);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 5, 2), GLint, 5, 6);
    EXPECT_RECORDED(GL_LINES, glDrawArrays(GL_LINES, 0, 3), GLint, 0, 1);
    EXPECT_RECORDED(GL_LINES, glDrawArrays(GL_LINE_LOOP, 0, 3), GLint, 0, 1, 1, 2, 2, 0);
    EXPECT_RECORDED(GL_LINES, glDrawArrays(GL_LINE_STRIP_ADJACENCY, 0, 5), GLint, 1, 2, 2, 3);
    EXPECT_RECORDED(GL_TRIANGLES, glDrawArrays(GL_TRIANGLE_STRIP, 0, 4), GLint, 0, 1, 2, 2, 1, 3);
    EXPECT_RECORDED(GL_TRIANGLES, glDrawArrays(GL_TRIANGLE_FAN, 0, 4), GLint, 0, 1, 2, 0, 2, 3);
    EXPECT_RECORDED(GL_POINTS, (glDrawArrays(GL_POINTS, 1, 1), glDrawArrays(GL_POINTS, 9, 1)), GLint, 1, 9);
}

TEST(varyings_are_interleaved_in_the_order_named_and_can_be_listed) {
    GLuint program = new_program(THREE_OUTPUTS, NULL, NULL);
    glTransformFeedbackVaryings(program, 2, LIST(char *, "list", "pair"), GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glTransformFeedbackVaryings(program, 1, LIST(char *, "word"), GL_INTERLEAVED_ATTRIBS); // for the next link
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 2), GLfloat, 2, 3, 0, 0.5, 2, 3, 1, 0.5);
    EXPECT_EQUAL(program_integer(program, GL_TRANSFORM_FEEDBACK_VARYINGS), 2);
    EXPECT_EQUAL(program_integer(program, GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH), 5);
    char name[8];
    GLint size;
    GLenum type;
    glGetTransformFeedbackVarying(program, 0, sizeof name, NULL, &size, &type, name);
    EXPECT_VALUES(name, char, 'l', 'i', 's', 't', 0);
    EXPECT(size == 2 && type == GL_FLOAT);
    EXPECT_ERROR(GL_INVALID_VALUE, glGetTransformFeedbackVarying(program, 2, sizeof name, NULL, &size, &type, name));
    EXPECT_ERROR(GL_INVALID_VALUE, glTransformFeedbackVaryings(program, 5, NULL, GL_SEPARATE_ATTRIBS));
    EXPECT_ERROR(GL_INVALID_ENUM, glTransformFeedbackVaryings(program, 0, NULL, GL_POINTS));
    EXPECT_EQUAL(program_integer(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE), GL_INTERLEAVED_ATTRIBS);
}

TEST(separate_buffers_stop_together_when_one_range_is_full) {
    GLuint program = new_program(THREE_OUTPUTS, NULL, NULL);
    glTransformFeedbackVaryings(program, 2, LIST(char *, "list[1]", "word"), GL_SEPARATE_ATTRIBS);
    link_and_use(program);
    GLuint floats = new_buffer(GL_ARRAY_BUFFER, 20, NULL), words = new_buffer(GL_ARRAY_BUFFER, 20, NULL);
    glBindBufferOffsetEXT(GL_TRANSFORM_FEEDBACK_BUFFER, 0, floats, 4);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_LINES));
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 1, words, 8, 12);
    glBeginQuery(GL_PRIMITIVES_GENERATED, 1);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2);
    glBeginTransformFeedback(GL_LINES);
    glDrawArrays(GL_LINES, 0, 6);
    glEndTransformFeedback();
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    EXPECT(query_result(1) == 3 && query_result(2) == 1);
    EXPECT_VALUES(contents(floats, 20), GLfloat, 0, 3, 3, 0, 0);
    EXPECT_VALUES(contents(words, 20), GLuint, 0, 0, 7, 7, 0);
}

TEST(a_refused_binding_changes_nothing_and_deleting_unbinds) {
    GLuint kept = new_buffer(GL_ARRAY_BUFFER, 16, NULL), other = new_buffer(GL_ARRAY_BUFFER, 16, NULL);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 3, kept, 4, 800);
    EXPECT_ERROR(GL_INVALID_VALUE, glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 3, other, 2, 4));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 3, other, 0, 6));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 3, other, 0, 0));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 4, other));
    EXPECT_ERROR(GL_INVALID_ENUM, glBindBufferBase(GL_ARRAY_BUFFER, 0, other));
    EXPECT_EQUAL(integer(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING), kept);
    EXPECT_EQUAL(binding_point(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 3), kept);
    EXPECT_EQUAL(binding_point(GL_TRANSFORM_FEEDBACK_BUFFER_START, 3), 4);
    EXPECT_EQUAL(binding_point(GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, 3), 800);
    glDeleteBuffers(1, &kept);
    EXPECT(!binding_point(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 3) && !integer(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING));
}

static void make_refused_calls(GLuint program) {
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_POINTS));
    EXPECT_ERROR(GL_INVALID_OPERATION, glUseProgram(0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glLinkProgram(program));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_LINES, 0, 2));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBegin(GL_TRIANGLES));
}

TEST(the_program_the_buffers_and_the_mode_are_fixed_while_it_is_active) {
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginTransformFeedback(GL_POINTS));
    EXPECT_ERROR(GL_INVALID_OPERATION, glEndTransformFeedback());
    GLuint program = use_recording_program(VERTEX_ID, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glBeginTransformFeedback(GL_LINE_STRIP));
    EXPECT_RECORDED(GL_POINTS, (make_refused_calls(program), glDrawArrays(GL_POINTS, 4, 1)), GLint, 4);
}

TEST(a_list_records_those_of_its_primitives_that_have_the_right_mode) {
    use_recording_program("varying float result; void main() { gl_Position = gl_Vertex; result = gl_Vertex.x; }", NULL);
    glNewList(1, GL_COMPILE);
    for (int x = 0; x < 6; x += 2) {
        glBegin(x == 2 ? GL_LINES : GL_POINTS);
        glVertex2i(x, 0);
        glVertex2i(x + 1, 0);
        glEnd();
    }
    glEndList();
    EXPECT_RECORDED(GL_POINTS, EXPECT_ERROR(GL_INVALID_OPERATION, glCallList(1)), GLfloat, 0, 1, 4, 5);
}

TEST(a_buffer_may_shrink_or_go_while_it_is_recorded_to) {
    use_recording_program(VERTEX_ID, NULL);
    start_recording(GL_POINTS);
    GLuint buffer = integer(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 1);
    glDrawArrays(GL_POINTS, 0, 5);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 4, NULL, GL_STATIC_READ);
    glDrawArrays(GL_POINTS, 0, 5);
    glDeleteBuffers(1, &buffer);
    glDrawArrays(GL_POINTS, 0, 5);
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    EXPECT_EQUAL(query_result(1), 5);
}

TEST(discarding_stops_fragments_and_clears_but_not_recording) {
    use_recording_program(VERTEX_ID, NULL);
    PAINT(8, 8, RED);
    glEnable(GL_RASTERIZER_DISCARD);
    glPointSize(4);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 3, 1), GLint, 3);
    EXPECT_EQUAL(pixel_at(8, 8), RED);
}

TEST(streams_fill_their_own_buffers_around_gaps_and_overflow_by_themselves) {
    GLuint program = new_program("#version 400\nout int id; void main() { id = gl_VertexID; }",
                                 "#version 400\nlayout(points, invocations = 2) in;\n"
                                 "layout(points, max_vertices = 2) out;\n"
                                 "in int id[]; layout(stream = 0) out int first; layout(stream = 2) out int second;\n"
                                 "void main() {\n"
                                 "    first = 10 * id[0] + gl_InvocationID; gl_Position = vec4(0, 0, 0, 1);\n"
                                 "    EmitStreamVertex(0);\n"
                                 "    second = -id[0]; EmitStreamVertex(2);\n"
                                 "}",
                                 NULL);
    const char *names[] = {"first", "gl_NextBuffer", "gl_SkipComponents1", "second"};
    glTransformFeedbackVaryings(program, COUNT(names), names, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    GLuint gapped = NEW_BUFFER(GL_ARRAY_BUFFER, GLint, 7, 7, 7, 7, 7, 7, 7);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 1, gapped);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 2, 1);
    glBeginQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2, 2);
    glBeginQuery(GL_SAMPLES_PASSED, 3);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 1, 2), GLint, 10, 11, 20, 21);
    glEndQueryIndexed(GL_PRIMITIVES_GENERATED, 2);
    glEndQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2);
    glEndQuery(GL_SAMPLES_PASSED);
    EXPECT(query_result(1) == 4 && query_result(2) == 3 && query_result(3) == 4);
    GLint words[7];
    glGetNamedBufferSubData(gapped, 0, sizeof words, words);
    EXPECT_VALUES(words, GLint, 7, -1, 7, -1, 7, -2, 7);
}
