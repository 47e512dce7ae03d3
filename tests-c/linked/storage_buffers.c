// Storage buffers: where members lie, how long the last one is, and what happens outside them.
#include "../support/shaders.h"

#define ALONE "layout(local_size_x = 1) in;\n"

TEST(std430_packs_arrays_and_structures) {
    use_compute(ALONE "struct Pair { vec2 v; float f; };\n"
                      "layout(std430) buffer B { float few[3]; vec3 three; float fits; Pair pairs[2];\n"
                      "                          layout(row_major) mat2 m; };\n"
                      "void main() {\n"
                      "    few = float[](1, 2, 3); three = vec3(4, 5, 6); fits = 7;\n"
                      "    pairs[1] = Pair(vec2(8, 9), 10); m = mat2(11, 12, 13, 14);\n"
                      "}");
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 20 * sizeof(float));
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLfloat, 1, 2, 3, 0, 4, 5, 6, 7, 0, 0, 0, 0, 8, 9, 10, 0, 11, 13, 12, 14);
}

TEST(the_last_array_is_as_long_as_the_bound_range_allows) {
    GLuint program = use_compute(ALONE "layout(std430) buffer B { int count; vec3 rest[]; };\n"
                                       "void main() { count = rest.length(); }");
    glShaderStorageBlockBinding(program, 0, 5);
    GLuint buffer = new_zeros(GL_SHADER_STORAGE_BUFFER, 5, 16 + 7 * 16 + 8);
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLint, 7);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 5, buffer, 0, 16 + 2 * 16);
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLint, 2);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 5, buffer, 0, 4);
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLint, 0);
}

TEST(outside_the_bound_range_loads_give_zero_and_stores_are_lost) {
    use_compute(ALONE
                "layout(std430) buffer B { int words[]; }; layout(binding = 1) buffer Unbound { int missing; };\n"
                "uniform int at;\n"
                "void main() { words[0] += 1 + words[at] + atomicAdd(words[at], 5) + missing++; words[at] = 9; }");
    GLuint buffer = NEW_BUFFER(GL_SHADER_STORAGE_BUFFER, GLint, 0, 20, 30, 40);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 0, 8);
    static const GLint PLACES[] = {2, 3, 4, -1, 1 << 28, INT32_MAX};
    for (size_t i = 0; i < COUNT(PLACES); i++) {
        glUniform1i(uniform("at"), PLACES[i]);
        glDispatchCompute(1, 1, 1);
    }
    EXPECT_STORED(GLint, COUNT(PLACES), 20, 30, 40);
}

TEST(atomic_operations_of_all_groups_add_up) {
    use_compute("layout(local_size_x = 50) in;\n"
                "buffer B { int sum, least; uint most, any, odd; int firsts, taken; };\n"
                "void main() {\n"
                "    int i = int(gl_GlobalInvocationID.x);\n"
                "    atomicAdd(sum, i); atomicMin(least, 7 - i); atomicMax(most, uint(i - 3));\n"
                "    atomicOr(any, uint(i)); atomicXor(odd, uint(i + 1));\n"
                "    if (atomicCompSwap(taken, 0, 1) == 0) atomicAdd(firsts, 1);\n"
                "}");
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 32);
    glDispatchCompute(200, 1, 1);
    EXPECT_STORED(GLint, 49995000, -9992, -1, 16383, 10000, 1, 1);
}

TEST(the_stores_of_a_draw_come_before_a_later_update) {
    use_context(4, 5, 0, NULL);
    use_450(GL_FRAGMENT_SHADER, "buffer B { int first, second; };\n"
                                "void main() { atomicAdd(first, 1); atomicAdd(second, 1); }");
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 16);
    glRectf(-1, -1, 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, 4, LIST(GLint, 1000));
    glRectf(-1, -1, 0, 0);
    EXPECT_STORED(GLint, 1000 + 64, 256 + 64);
}
