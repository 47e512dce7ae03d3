// Draws whose counts come from a buffer or from a transform feedback object, and those objects.
#include "../support/shaders.h"

static const char NUMBERS[] = "#version 140\nflat out int result;\n"
                              "void main() { result = 100 * gl_InstanceID + gl_VertexID; gl_Position = vec4(1); }";

TEST(indirect_draws_read_their_commands_at_an_offset_and_a_stride) {
    use_recording_program(NUMBERS, NULL);
    EXPECT_RECORDED(GL_POINTS, glDrawArraysIndirect(GL_POINTS, LIST(GLuint, 1, 2, 7, 0)), GLint, 7, 107);
    NEW_BUFFER(GL_DRAW_INDIRECT_BUFFER, GLuint, 9, /**/ 2, 1, 1, 10, 0, /**/ 1, 2, 0, 20, 0);
    EXPECT_RECORDED(GL_POINTS, glMultiDrawArraysIndirect(GL_POINTS, OFFSET(4), 2, 20), GLint, 1, 2, 0, 100);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, OFFSET(4)));
    NEW_BUFFER(GL_ELEMENT_ARRAY_BUFFER, GLushort, 3, 4, 5);
    EXPECT_RECORDED(GL_POINTS, glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, OFFSET(4), 2, 0), GLint, 14,
                    15, 23, 123);
}

TEST(indirect_commands_must_lie_within_an_unmapped_buffer) {
    use_recording_program(NUMBERS, NULL);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArraysIndirect(GL_POINTS, NULL));
    NEW_BUFFER(GL_DRAW_INDIRECT_BUFFER, GLuint, -1, 0, -1, -1, 0);
    EXPECT_ERROR(GL_NO_ERROR, glDrawArraysIndirect(GL_POINTS, NULL));
    EXPECT_ERROR(GL_INVALID_VALUE, glDrawArraysIndirect(GL_POINTS, OFFSET(2)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArraysIndirect(GL_POINTS, OFFSET(8)));
    EXPECT_ERROR(GL_INVALID_OPERATION, glMultiDrawArraysIndirect(GL_POINTS, NULL, INT32_MAX, INT32_MAX - 3));
    EXPECT_ERROR(GL_INVALID_VALUE, glMultiDrawArraysIndirect(GL_POINTS, NULL, 1, 6));
    EXPECT_ERROR(GL_INVALID_VALUE, glMultiDrawArraysIndirect(GL_POINTS, NULL, -1, 0));
    glNewList(1, GL_COMPILE);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArraysIndirect(GL_POINTS, NULL));
    glEndList();
    glMapBuffer(GL_DRAW_INDIRECT_BUFFER, GL_READ_ONLY);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArraysIndirect(GL_POINTS, NULL));
}

TEST(a_null_list_of_base_vertices_stands_for_zeros) {
    use_recording_program(NUMBERS, NULL);
    const void *indices[] = {LIST(GLubyte, 6)};
    EXPECT_RECORDED(GL_POINTS,
                    glMultiDrawElementsBaseVertex(GL_POINTS, LIST(GLsizei, 1), GL_UNSIGNED_BYTE, indices, 1, NULL),
                    GLint, 6);
}

TEST(the_fixed_restart_index_is_the_greatest_of_its_type_and_comes_first) {
    use_recording_program(NUMBERS, NULL);
    glEnable(GL_PRIMITIVE_RESTART);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    EXPECT_RECORDED(GL_POINTS, glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, LIST(GLubyte, 0, 255, 2)), GLint, 0, 2);
    EXPECT_RECORDED(GL_POINTS, glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, LIST(GLushort, 65535, 255)), GLint, 255);
}

TEST(a_paused_recording_goes_on_where_it_stopped_and_can_be_drawn) {
    GLuint program = use_recording_program(NUMBERS, NULL), object;
    glGenTransformFeedbacks(1, &object);
    EXPECT(!glIsTransformFeedback(object));
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 64, NULL);
    glTransformFeedbackBufferRange(object, 0, buffer, 4, 32);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 5, 2);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0));
    EXPECT_ERROR(GL_INVALID_OPERATION, glResumeTransformFeedback());
    glPauseTransformFeedback();
    EXPECT(integer(GL_TRANSFORM_FEEDBACK_PAUSED) && integer(GL_TRANSFORM_FEEDBACK_ACTIVE));
    EXPECT_ERROR(GL_NO_ERROR, glDrawArrays(GL_LINES, 0, 2));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0));

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 1, 1), GLint, 1);
    EXPECT_ERROR(GL_INVALID_OPERATION, glLinkProgram(program));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDeleteTransformFeedbacks(1, &object));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawTransformFeedback(GL_POINTS, object));

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    glUseProgram(0);
    EXPECT_ERROR(GL_INVALID_OPERATION, glResumeTransformFeedback());
    glUseProgram(program);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 9, 1);
    glEndTransformFeedback();
    GLint words[5];
    glGetNamedBufferSubData(buffer, 0, sizeof words, words);
    EXPECT_VALUES(words, GLint, 0, 5, 6, 9, 0);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    EXPECT_RECORDED(GL_POINTS, glDrawTransformFeedbackInstanced(GL_POINTS, object, 2), GLint, 0, 1, 2, 100, 101, 102);
    EXPECT_ERROR(GL_INVALID_VALUE, glDrawTransformFeedbackStream(GL_POINTS, object, 4));
    EXPECT_ERROR(GL_INVALID_VALUE, glDrawTransformFeedback(GL_POINTS, 77));
}

TEST(a_transform_feedback_object_has_its_own_bindings_and_label) {
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 64, NULL), object;
    glCreateTransformFeedbacks(1, &object);
    glTransformFeedbackBufferRange(object, 2, buffer, 8, 16);
    GLint name;
    GLint64 size;
    glGetTransformFeedbacki_v(object, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 2, &name);
    glGetTransformFeedbacki64_v(object, GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, 2, &size);
    EXPECT(name == (GLint)buffer && size == 16);
    glGetIntegeri_v(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 2, &name);
    EXPECT(name == 0 && integer(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING) == 0);
    EXPECT_ERROR(GL_INVALID_VALUE, glTransformFeedbackBufferRange(object, 2, buffer, 2, 16));
    EXPECT_ERROR(GL_INVALID_VALUE, glTransformFeedbackBufferBase(object, 0, 77));
    char label[8];
    glObjectLabel(GL_TRANSFORM_FEEDBACK, object, -1, "sparks");
    glGetObjectLabel(GL_TRANSFORM_FEEDBACK, object, sizeof label, NULL, label);
    EXPECT_CONTAINS(label, "sparks");
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    glDeleteTransformFeedbacks(1, &object);
    EXPECT_EQUAL(integer(GL_TRANSFORM_FEEDBACK_BINDING), 0);
}

TEST(each_stream_has_its_own_queries_of_primitives) {
    use_recording_program(NUMBERS, NULL);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 0, 1);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 3, 2);
    glDrawArrays(GL_POINTS, 0, 5);
    GLint current;
    glGetQueryIndexediv(GL_PRIMITIVES_GENERATED, 3, GL_CURRENT_QUERY, &current);
    EXPECT_EQUAL(current, 2);
    EXPECT_ERROR(GL_INVALID_OPERATION, glEndQueryIndexed(GL_PRIMITIVES_GENERATED, 1));
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndQueryIndexed(GL_PRIMITIVES_GENERATED, 3);
    EXPECT(query_result(1) == 5 && query_result(2) == 0);
    EXPECT_ERROR(GL_INVALID_VALUE, glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 4, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glBeginQueryIndexed(GL_SAMPLES_PASSED, 1, 3));
}

TEST(an_inverted_condition_draws_when_no_sample_passed) {
    glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, 1);
    glEndQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE);
    glBeginConditionalRender(1, GL_QUERY_WAIT_INVERTED);
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    EXPECT_EQUAL(fill(), WHITE);
    glEndQuery(GL_SAMPLES_PASSED);
    glEndConditionalRender();
    glBeginConditionalRender(2, GL_QUERY_BY_REGION_NO_WAIT_INVERTED);
    glColor3f(1, 0, 0);
    EXPECT_EQUAL(fill(), WHITE);
}

TEST(patches_have_state_and_need_tessellation) {
    GLfloat levels[4];
    glNewList(1, GL_COMPILE);
    glPatchParameteri(GL_PATCH_VERTICES, 32);
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, LIST(GLfloat, 2, 3));
    glEndList();
    EXPECT_EQUAL(integer(GL_PATCH_VERTICES), 3);
    glCallList(1);
    EXPECT_EQUAL(integer(GL_PATCH_VERTICES), 32);
    glGetFloatv(GL_PATCH_DEFAULT_OUTER_LEVEL, levels);
    glGetFloatv(GL_PATCH_DEFAULT_INNER_LEVEL, levels);
    EXPECT_VALUES(levels, GLfloat, 2, 3, 1, 1);
    EXPECT_ERROR(GL_INVALID_VALUE, glPatchParameteri(GL_PATCH_VERTICES, 0));
    EXPECT_ERROR(GL_INVALID_VALUE, glPatchParameteri(GL_PATCH_VERTICES, 33));
    EXPECT_ERROR(GL_INVALID_ENUM, glPatchParameterfv(GL_PATCH_VERTICES, levels));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDrawArrays(GL_PATCHES, 0, 32));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBegin(GL_PATCHES));
}
