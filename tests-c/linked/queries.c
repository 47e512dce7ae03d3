// Occlusion queries: their lifetime, and results that go to a buffer.
#include "../support/strips.h"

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
