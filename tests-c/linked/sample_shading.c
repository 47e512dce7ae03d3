// Fragment shaders that run for each sample, or that know which samples they stand for.
#include "../support/shaders.h"

#include <stdio.h>

enum { SAMPLES = 4 };
static GLuint framebuffer, texture;

// Draws from now on into floats with four samples, and a depth buffer.
static void use_samples(void) {
    GLuint depth;
    glViewport(0, 0, 16, 16);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, SAMPLES, GL_RGBA32F, 16, 16, GL_TRUE);
    glCreateRenderbuffers(1, &depth);
    glNamedRenderbufferStorageMultisample(depth, SAMPLES, GL_DEPTH_COMPONENT24, 16, 16);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

// The input `x` is the window's coordinate.
static void use_fragment(int version, const char *declarations, const char *body) {
    char text[400];
    snprintf(text, sizeof text, "#version %d\nin float x; out float red; %s void main() { %s }", version, declarations,
             body);
    use_program("#version 130\nout float x; void main() { gl_Position = gl_Vertex; x = 8.0 + 8.0 * gl_Vertex.x; }",
                text);
}

// The red of each sample of pixel (8, 8).
#define EXPECT_SAMPLES(...)                                                                                            \
    do {                                                                                                               \
        GLint program = integer(GL_CURRENT_PROGRAM);                                                                   \
        use_sample_reader();                                                                                           \
        EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, SAMPLES), GLfloat, __VA_ARGS__);                         \
        glUseProgram(program);                                                                                         \
    } while (0)

static void use_sample_reader(void) {
    glFinish();
    use_recording_program("#version 150\nuniform sampler2DMS image; out float result;\n"
                          "void main() {\n"
                          "    result = texelFetch(image, ivec2(8), gl_VertexID).r; gl_Position = vec4(2, 2, 2, 1);\n"
                          "}",
                          NULL);
}

TEST(a_minimum_of_shading_takes_inputs_at_each_sample) {
    use_samples();
    use_fragment(130, "", "red = x + 10.0 * gl_FragCoord.y;");
    glEnable(GL_SAMPLE_SHADING);
    glMinSampleShading(0.25);
    glRectf(-1, -1, 1, 1);
    EXPECT_SAMPLES(93.5, 93.5, 93.5, 93.5);
    glMinSampleShading(7);
    EXPECT_EQUAL(integer(GL_MIN_SAMPLE_SHADING_VALUE), 1);
    glEnable(GL_DEPTH_TEST);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRectf(-1, -1, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    EXPECT_EQUAL(query_result(1), 16 * 16 * SAMPLES);
    EXPECT_SAMPLES(8.375 + 81.25, 8.875 + 83.75, 8.125 + 86.25, 8.625 + 88.75);
}

TEST(a_discard_while_shading_samples_spares_the_others) {
    use_samples();
    use_fragment(130, "", "if (fract(x) < 0.5) discard; red = 1.0;");
    glEnable(GL_SAMPLE_SHADING);
    glMinSampleShading(1);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 7);
    glRectf(-1, -1, 1, 1);
    EXPECT_SAMPLES(0, 1, 0, 0);
}

TEST(a_shader_that_asks_for_its_sample_runs_for_each) {
    use_samples();
    use_fragment(400, "", "red = 100 * gl_SampleID + 10 * gl_SampleMaskIn[0] + gl_NumSamples + gl_SamplePosition.x;");
    glRectf(-1, -1, 1, 1);
    EXPECT_SAMPLES(14.375, 124.875, 244.125, 384.625);
}

TEST(the_mask_that_comes_in_ignores_the_depth_test_and_the_one_that_goes_out_precedes_it) {
    use_samples();
    glEnable(GL_DEPTH_TEST);
    use_fragment(400, "", "gl_SampleMask[0] = 3; red = 1;");
    glRectf(-1, -1, 1, 1);
    use_fragment(400, "", "red = gl_SampleMaskIn[0];");
    glRectf(-1, -1, 0.0625, 1);
    EXPECT_SAMPLES(1, 1, 5, 0);
}

TEST(early_tests_write_depth_whatever_the_shader_does) {
    use_samples();
    glEnable(GL_DEPTH_TEST);
    use_fragment(420, "layout(early_fragment_tests) in;", "if (x > 0) discard; red = 1;");
    glRectf(-1, -1, 0.0625, 1);
    use_fragment(420, "", "red = 2;");
    glRectf(-1, -1, 1, 1);
    EXPECT_SAMPLES(0, 2, 0, 2);
}

TEST(a_neighbour_that_failed_the_depth_test_only_helps) {
    use_samples();
    glEnable(GL_DEPTH_TEST);
    glRectf(0.125, -1, 1, 1);
    use_fragment(450, "layout(early_fragment_tests) in;", "red = 5 + dFdxFine(float(gl_HelperInvocation));");
    glRectf(-1, -1, 1, 1);
    EXPECT_SAMPLES(6, 6, 6, 6);
}
