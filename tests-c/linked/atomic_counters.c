// Atomic counters.
#include "../support/shaders.h"

#define EXPECT_COUNTERS(...) EXPECT_VALUES(stored(GL_ATOMIC_COUNTER_BUFFER), GLuint, __VA_ARGS__)

TEST(a_counter_gives_each_invocation_a_number_of_its_own) {
    enum { INVOCATIONS = 70 * 300 };
    use_compute("layout(local_size_x = 70) in; layout(binding = 2, offset = 4) uniform atomic_uint up, down;\n"
                "layout(std430) buffer B { uint taken[]; };\n"
                "void main() { taken[atomicCounterIncrement(up)] += 1; atomicCounterDecrement(down); }");
    new_zeros(GL_ATOMIC_COUNTER_BUFFER, 2, 12);
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 4 * INVOCATIONS);
    glDispatchCompute(300, 1, 1);
    EXPECT_COUNTERS(0, INVOCATIONS, -INVOCATIONS);
    const GLuint *taken = stored(GL_SHADER_STORAGE_BUFFER);
    for (int i = 0; i < INVOCATIONS; i++) EXPECT_EQUAL(taken[i], 1);
}

TEST(an_increment_gives_the_old_value_and_a_decrement_the_new) {
    use_compute("layout(local_size_x = 1) in; layout(binding = 0) uniform atomic_uint c[2]; buffer B { uvec3 seen; };\n"
                "void main() {\n"
                "    seen = uvec3(atomicCounterIncrement(c[0]), atomicCounterDecrement(c[1]), atomicCounter(c[0]));\n"
                "}");
    glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 0, NEW_BUFFER(GL_ATOMIC_COUNTER_BUFFER, GLuint, 1, 10, 20), 4, 8);
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 16);
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLuint, 10, 19, 11);
    EXPECT_COUNTERS(1, 11, 19);
}

#define COUNTING_FRAGMENTS                                                                                             \
    "layout(binding = 0) uniform atomic_uint all, kept;\n"                                                             \
    "void main() {\n"                                                                                                  \
    "    atomicCounterIncrement(all); gl_FragColor = dFdx(gl_FragCoord);\n"                                            \
    "    if (gl_FragCoord.x > 2) discard;\n"                                                                           \
    "    atomicCounterIncrement(kept);\n"                                                                              \
    "}"

TEST(helpers_and_discarded_fragments_do_not_count) {
    use_450(GL_FRAGMENT_SHADER, COUNTING_FRAGMENTS);
    new_zeros(GL_ATOMIC_COUNTER_BUFFER, 0, 8);
    glViewport(1, 1, 3, 5);
    glRectf(-1, -1, 1, 1);
    EXPECT_COUNTERS(15, 5);
}

TEST(hidden_fragments_count_unless_the_tests_come_early) {
    use_context(4, 5, 0, NULL);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_NEVER);
    new_zeros(GL_ATOMIC_COUNTER_BUFFER, 0, 8);
    use_450(GL_FRAGMENT_SHADER, "layout(early_fragment_tests) in;\n" COUNTING_FRAGMENTS);
    glRectf(-1, -1, 1, 1);
    EXPECT_COUNTERS(0, 0);
    use_450(GL_FRAGMENT_SHADER, COUNTING_FRAGMENTS);
    glRectf(-1, -1, 1, 1);
    EXPECT_COUNTERS(256, 32);
}

TEST(each_point_of_a_long_draw_is_shaded_once) {
    use_450(GL_VERTEX_SHADER, "layout(binding = 0) uniform atomic_uint c; void main() { atomicCounterIncrement(c); }");
    new_zeros(GL_ATOMIC_COUNTER_BUFFER, 0, 4);
    glDrawArrays(GL_POINTS, 0, 10000);
    EXPECT_COUNTERS(10000);
}
