// Compute shaders: their numbers, their shared variables and barriers, and the commands that dispatch them.
#include "../support/shaders.h"

#define WORDS "layout(std430) buffer Words { uint words[]; };\n"

static void new_words(size_t count) {
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, count * sizeof(GLuint));
}

TEST(each_invocation_runs_once_and_knows_its_place) {
    enum { WIDTH = 3 * 4, HEIGHT = 2 * 5, DEPTH = 5 * 3 };
    GLuint program = use_compute(
        WORDS
        "layout(local_size_x = 3, local_size_y = 2, local_size_z = 5) in;\n"
        "uint digits(uvec3 v) { return v.x + 10 * v.y + 100 * v.z; }\n"
        "void main() {\n"
        "    uvec3 at = gl_GlobalInvocationID, size = gl_NumWorkGroups * gl_WorkGroupSize;\n"
        "    words[at.x + size.x * (at.y + size.y * at.z)] +=\n"
        "        digits(gl_LocalInvocationID) + 1000 * digits(gl_WorkGroupID) + 1000000 * gl_LocalInvocationIndex;\n"
        "}");
    GLint size[3];
    glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, size);
    EXPECT_VALUES(size, GLint, 3, 2, 5);
    new_words(WIDTH * HEIGHT * DEPTH);
    glDispatchCompute(4, 5, 3);
    const GLuint *words = stored(GL_SHADER_STORAGE_BUFFER);
    for (int i = 0; i < WIDTH * HEIGHT * DEPTH; i++) {
        int x = i % WIDTH, y = i / WIDTH % HEIGHT, z = i / (WIDTH * HEIGHT);
        int local = x % 3 + 10 * (y % 2) + 100 * (z % 5), group = x / 3 + 10 * (y / 2) + 100 * (z / 5);
        EXPECT_EQUAL(words[i], local + 1000 * group + 1000000 * (x % 3 + 3 * (y % 2) + 6 * (z % 5)));
    }
}

TEST(each_small_group_has_shared_variables_of_its_own) {
    use_compute(WORDS "layout(local_size_x = 3) in; shared uint sum;\n"
                      "void main() {\n"
                      "    if (gl_LocalInvocationIndex == 2) sum = 100;\n"
                      "    barrier(); atomicAdd(sum, gl_GlobalInvocationID.x); barrier();\n"
                      "    words[gl_WorkGroupID.x] = sum;\n"
                      "}");
    new_words(500);
    glDispatchCompute(500, 1, 1);
    const GLuint *words = stored(GL_SHADER_STORAGE_BUFFER);
    for (int group = 0; group < 500; group++) EXPECT_EQUAL(words[group], 103 + 9 * group);
}

TEST(barriers_in_a_loop_order_a_group_of_1024) {
    use_compute(WORDS "layout(local_size_x = 1024) in; shared uint sums[1024];\n"
                      "void main() {\n"
                      "    uint i = gl_LocalInvocationIndex;\n"
                      "    sums[i] = i + gl_WorkGroupID.x;\n"
                      "    for (uint step = 1; step < 1024; step *= 2) {\n"
                      "        barrier(); uint earlier = i >= step ? sums[i - step] : 0;\n"
                      "        barrier(); sums[i] += earlier;\n"
                      "    }\n"
                      "    barrier(); words[gl_GlobalInvocationID.x] = sums[1023 - i];\n"
                      "}");
    new_words(5 * 1024);
    glDispatchCompute(5, 1, 1);
    const GLuint *words = stored(GL_SHADER_STORAGE_BUFFER);
    for (int i = 0; i < 5 * 1024; i++) {
        int terms = 1024 - i % 1024;
        EXPECT_EQUAL(words[i], terms * (terms - 1) / 2 + terms * (i / 1024));
    }
}

TEST(a_barrier_that_some_invocations_miss_does_not_hang) {
    use_compute(WORDS "layout(local_size_x = 1024) in;\n"
                      "void main() {\n"
                      "    uint i = gl_LocalInvocationIndex;\n"
                      "    if (i < 300) return;\n"
                      "    for (uint turn = 0; turn < i / 100; turn++) barrier();\n"
                      "    if (i % 2 == 0) barrier();\n"
                      "    atomicAdd(words[0], 1);\n"
                      "}");
    new_words(1);
    glDispatchCompute(3, 1, 1);
    EXPECT_STORED(GLuint, 3 * 724);
}

static const char COUNTING[] = WORDS "layout(local_size_x = 2) in; void main() { atomicAdd(words[3], 1); }";

TEST(an_indirect_dispatch_takes_the_counts_that_a_shader_left) {
    new_words(4);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, integer(GL_SHADER_STORAGE_BUFFER_BINDING));
    use_compute(WORDS "layout(local_size_x = 3) in;\n"
                      "void main() { words[gl_LocalInvocationIndex] = 2 + gl_LocalInvocationIndex; }");
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
    use_compute(COUNTING);
    glDispatchComputeIndirect(0);
    EXPECT_STORED(GLuint, 2, 3, 4, 48);
}

TEST(a_dispatch_that_is_empty_or_refused_runs_nothing) {
    new_words(4);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDispatchCompute(1, 1, 1));
    use_program(PLAIN_VERTEX, PLAIN_FRAGMENT);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDispatchCompute(1, 1, 1));
    use_compute(COUNTING);
    EXPECT_ERROR(GL_NO_ERROR, glDispatchCompute(9, 0, 9));
    EXPECT_ERROR(GL_INVALID_VALUE, glDispatchCompute(1, 65536, 1));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDispatchComputeIndirect(0));
    NEW_BUFFER(GL_DISPATCH_INDIRECT_BUFFER, GLuint, 1, 1, 1, 65536);
    EXPECT_ERROR(GL_INVALID_VALUE, glDispatchComputeIndirect(2));
    EXPECT_ERROR(GL_INVALID_VALUE, glDispatchComputeIndirect(-4));
    EXPECT_ERROR(GL_INVALID_OPERATION, glDispatchComputeIndirect(8));
    EXPECT_ERROR(GL_NO_ERROR, glDispatchComputeIndirect(4));
    glMapBuffer(GL_DISPATCH_INDIRECT_BUFFER, GL_READ_ONLY);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDispatchComputeIndirect(0));
    EXPECT_STORED(GLuint, 0, 0, 0, 0);
}

TEST(compute_shaders_need_4_3) {
    use_context(4, 2, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glCreateShader(GL_COMPUTE_SHADER));
    use_context(4, 3, 0, NULL);
    EXPECT(glCreateShader(GL_COMPUTE_SHADER));
}

TEST(a_display_list_holds_a_dispatch_unless_it_is_indirect) {
    use_compute(WORDS "layout(local_size_x = 1) in; void main() { atomicAdd(words[0], 1); }");
    new_words(1);
    NEW_BUFFER(GL_DISPATCH_INDIRECT_BUFFER, GLuint, 1, 1, 1);
    glNewList(1, GL_COMPILE);
    glDispatchCompute(3, 1, 1);
    EXPECT_ERROR(GL_INVALID_OPERATION, glDispatchComputeIndirect(0));
    glEndList();
    EXPECT_STORED(GLuint, 0);
    glCallList(1);
    EXPECT_STORED(GLuint, 3);
}
