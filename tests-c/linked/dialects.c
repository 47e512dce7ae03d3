// Which contexts take GLSL 4.60 and the dialects of OpenGL ES, and what those draw.
#include "../support/shaders.h"

static bool compiles(const char *source) {
    return shader_integer(new_shader(GL_VERTEX_SHADER, source), GL_COMPILE_STATUS);
}

static void expect_460_to_run(void) {
    use_recording_program("#version 460\n;flat out int result;\n"
                          "void main() { result = gl_VertexID + __VERSION__; }",
                          NULL);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 4, 2), GLint, 464, 465);
}

TEST(the_implicit_context_runs_glsl_460) {
    expect_460_to_run();
}

TEST(glsl_460_tells_the_parameters_of_each_draw) {
    use_recording_program("#version 460\nflat out int result;\n"
                          "void main() { result = 100 * gl_BaseVertex + 10 * gl_BaseInstance + gl_DrawID; }",
                          NULL);
    static const GLubyte INDEX = 0;
    const void *const indices[] = {&INDEX, &INDEX};
    const GLint firsts[] = {5, 5}, counts[] = {1, 1}, bases[] = {3, 4};
    EXPECT_RECORDED(GL_POINTS, glMultiDrawArrays(GL_POINTS, firsts, counts, 2), GLint, 0, 1);
    EXPECT_RECORDED(GL_POINTS, glDrawArraysInstancedBaseInstance(GL_POINTS, 5, 1, 2, 7), GLint, 70, 70);
    EXPECT_RECORDED(GL_POINTS, glMultiDrawElementsBaseVertex(GL_POINTS, counts, GL_UNSIGNED_BYTE, indices, 2, bases),
                    GLint, 300, 401);
}

TEST(glsl_460_votes_and_updates_counters) {
    use_recording_program("#version 460\nlayout(binding = 0) uniform atomic_uint c; flat out ivec4 result;\n"
                          "void main() {\n"
                          "    atomicCounterAdd(c, 10u); atomicCounterSubtract(c, 3u); atomicCounterMax(c, 5u);\n"
                          "    bool is = gl_VertexID == 0;\n"
                          "    result = ivec4(atomicCounterCompSwap(c, 8u, 2u), atomicCounter(c),\n"
                          "                   anyInvocation(is) && allInvocationsEqual(!is), allInvocations(!is));\n"
                          "}",
                          NULL);
    GLuint buffer, start = 1;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, buffer);
    glBufferData(GL_ATOMIC_COUNTER_BUFFER, sizeof start, &start, GL_DYNAMIC_DRAW);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLint, 8, 2, 1, 0);
}

TEST(a_strict_context_runs_glsl_460_from_4_6_on) {
    use_context(4, 5, 0, NULL);
    EXPECT(compiles("#version 450\nvoid main() {}") && !compiles("#version 460\nvoid main() {}"));
    use_context(4, 6, 0, NULL);
    expect_460_to_run();
}

TEST(each_es_dialect_comes_with_its_version) {
    static const struct {
        const char *source;
        int minor;
    } DIALECTS[] = {{"#version 100\nvoid main() {}", 1},
                    {"#version 300 es\nvoid main() {}", 3},
                    {"#version 310 es\nvoid main() {}", 5}};
    for (int minor = 0; minor <= 6; minor++) {
        use_context(4, minor, 0, NULL);
        for (size_t i = 0; i < COUNT(DIALECTS); i++)
            EXPECT_EQUAL(compiles(DIALECTS[i].source), minor >= DIALECTS[i].minor);
        EXPECT(!compiles("#version 320 es\nvoid main() {}"));
    }
}

TEST(es_shaders_draw) {
    use_context(4, 5, 0, NULL);
    use_program("#version 100\nattribute vec4 at; varying lowp vec4 v;\n"
                "void main() { gl_Position = at; v = vec4(GL_ES, 0, 0, 1); }",
                "#version 100\nvarying lowp vec4 v; void main() { gl_FragColor = v; }");
    EXPECT_EQUAL(fill(), RED);
    use_program(
        "#version 310 es\nin vec4 at; flat out uint word; void main() { gl_Position = at; word = 0xff00ff00u; }",
        "#version 310 es\nflat in highp uint word; out lowp vec4 c; void main() { c = unpackUnorm4x8(word); }");
    EXPECT_EQUAL(fill(), GREEN);
}

TEST(es_and_desktop_shaders_do_not_link_together) {
    GLuint program = new_program("#version 300 es\nvoid main() {}", NULL, "#version 330\nvoid main() {}");
    glLinkProgram(program);
    EXPECT(!program_integer(program, GL_LINK_STATUS));
    EXPECT_CONTAINS(info_log(program), "cannot be linked with");
}

TEST(a_structure_may_have_another_name_in_the_next_stage) {
    use_program("#version 450 compatibility\nout struct Given { vec4 c; } s;\n"
                "void main() { gl_Position = gl_Vertex; s.c = vec4(1, 0, 0, 1); }",
                "#version 450\nin struct Taken { vec4 c; } s; out vec4 c; void main() { c = s.c; }");
    EXPECT_EQUAL(fill(), RED);
}

TEST(es_shaders_may_ask_for_sample_variables_and_atomic_images) {
    GLuint shader = new_shader(GL_FRAGMENT_SHADER, "#version 310 es\n#extension GL_OES_sample_variables : require\n"
                                                   "#extension GL_OES_shader_image_atomic : require\n"
                                                   "layout(r32i) uniform highp iimage2D counts;\n"
                                                   "void main() { imageAtomicAdd(counts, ivec2(0), gl_SampleID); }");
    EXPECT(shader_integer(shader, GL_COMPILE_STATUS));
    EXPECT(!compiles("#version 450\n#extension GL_OES_sample_variables : require\nvoid main() {}"));
}
