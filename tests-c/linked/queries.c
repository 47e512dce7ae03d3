// Queries: their lifetime, their targets, results that go to a buffer, and conditional rendering.
#include "../support/shaders.h"

enum { PIXELS_IN_FRAMEBUFFER = 16 * 16 };

static GLuint count_a_rectangle(GLuint query) {
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRectf(-1, -1, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    return query;
}

TEST(deleting_the_active_query_ends_it) {
    use_context(1, 5, 0, NULL);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRectf(-1, -1, 1, 1);
    EXPECT_ERROR(GL_NO_ERROR, glDeleteQueries(1, LIST(GLuint, 1)));
    EXPECT(!glIsQuery(1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glEndQuery(GL_SAMPLES_PASSED));
    GLuint samples = 0;
    glGetQueryObjectuiv(count_a_rectangle(1), GL_QUERY_RESULT, &samples);
    EXPECT_EQUAL(samples, PIXELS_IN_FRAMEBUFFER);
}

TEST(a_result_goes_to_the_query_buffer) {
    use_context(4, 6, 0, NULL);
    GLuint query, buffer, words[3] = {7, 7, 7};
    glGenQueries(1, &query);
    glCreateBuffers(1, &buffer);
    glNamedBufferData(buffer, sizeof words, words, GL_STATIC_READ);
    glGetQueryBufferObjectuiv(count_a_rectangle(query), buffer, GL_QUERY_RESULT_AVAILABLE, 0);
    glBindBuffer(GL_QUERY_BUFFER, buffer);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, OFFSET(8));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetQueryObjectuiv(query, GL_QUERY_RESULT, OFFSET(9)));
    EXPECT_ERROR(GL_INVALID_VALUE, glGetQueryBufferObjectuiv(query, buffer, GL_QUERY_RESULT, -4));
    glGetNamedBufferSubData(buffer, 0, sizeof words, words);
    EXPECT_VALUES(words, GLuint, GL_TRUE, 7, PIXELS_IN_FRAMEBUFFER);
}

TEST(each_kind_of_query_runs_beside_the_others) {
    static const GLenum targets[] = {GL_ANY_SAMPLES_PASSED, GL_PRIMITIVES_GENERATED, GL_TIME_ELAPSED};
    glQueryCounter(10, GL_TIMESTAMP);
    for (size_t i = 0; i < COUNT(targets); i++) glBeginQuery(targets[i], 1 + i);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 4));
    EXPECT_ERROR(GL_INVALID_OPERATION, glEndQuery(GL_SAMPLES_PASSED));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glQueryCounter(3, GL_TIMESTAMP));
    EXPECT_ERROR(GL_INVALID_ENUM, glBeginQuery(GL_TIMESTAMP, 4));
    EXPECT(!glIsQuery(4));
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 5; i++) glVertex2i(i % 2, i / 2);
    glEnd();
    for (size_t i = 0; i < COUNT(targets); i++) glEndQuery(targets[i]);
    GLint64 now;
    glGetInteger64v(GL_TIMESTAMP, &now);
    EXPECT(query_result(1) == GL_TRUE && query_result(2) == 3);
    EXPECT(query_result(3) > 0 && query_result(10) + query_result(3) <= (GLuint64)now);
}

TEST(a_condition_that_fails_skips_draws_clears_and_pixels) {
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    count_a_rectangle(2);
    glColor3f(1, 0, 0);
    glNewList(1, GL_COMPILE);
    glBeginConditionalRender(1, GL_QUERY_NO_WAIT);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-1, -1, 1, 1);
    glEndList();
    glCallList(1);
    glWindowPos2i(8, 8);
    glDrawPixels(1, 1, PIXELS(BLUE));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginConditionalRender(2, GL_QUERY_WAIT));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginQuery(GL_SAMPLES_PASSED, 1));
    glEndConditionalRender();
    EXPECT_EQUAL(pixel_at(8, 8), WHITE);
    glBeginConditionalRender(2, GL_QUERY_BY_REGION_WAIT);
    EXPECT_EQUAL(fill(), RED);
}

TEST(a_condition_needs_an_occlusion_query_that_has_ended) {
    EXPECT_ERROR(GL_INVALID_OPERATION, glEndConditionalRender());
    EXPECT_ERROR(GL_INVALID_VALUE, glBeginConditionalRender(1, GL_QUERY_WAIT));
    glQueryCounter(1, GL_TIMESTAMP);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginConditionalRender(1, GL_QUERY_WAIT));
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBeginConditionalRender(2, GL_QUERY_WAIT));
    glEndQuery(GL_SAMPLES_PASSED);
    EXPECT_ERROR(GL_INVALID_ENUM, glBeginConditionalRender(2, GL_QUERY_RESULT));
    EXPECT_EQUAL(fill(), WHITE);
}
