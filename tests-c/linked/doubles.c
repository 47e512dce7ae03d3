// Doubles, from uniforms and attributes through arithmetic to buffers.
#include "../support/shaders.h"

#include <math.h>

TEST(arithmetic_on_doubles_keeps_all_their_bits) {
    GLuint program = use_compute("layout(local_size_x = 1) in; layout(std430) buffer B { double results[]; };\n"
                                 "uniform dvec2 v; uniform dmat2 m;\n"
                                 "void main() {\n"
                                 "    results[0] = v.x + v.y; results[1] = v.x / v.y; results[2] = sqrt(v.x);\n"
                                 "    results[3] = floor(v.y * 1e15lf); results[4] = float(v.x); results[5] = m[1].x;\n"
                                 "}");
    glUniform2d(uniform("v"), 0.1, M_PI);
    glUniformMatrix2dv(uniform("m"), 1, GL_TRUE, LIST(GLdouble, 1, 1e300, 3, 4));
    new_zeros(GL_SHADER_STORAGE_BUFFER, 0, 6 * sizeof(double));
    glDispatchCompute(1, 1, 1);
    EXPECT_STORED(GLdouble, 0.1 + M_PI, 0.1 / M_PI, sqrt(0.1), floor(M_PI * 1e15), 0.1f, 1e300);
    GLdouble values[2];
    glGetUniformdv(program, uniform("v"), values);
    EXPECT_VALUES(values, GLdouble, 0.1, M_PI);
    EXPECT_ERROR(GL_INVALID_OPERATION, glUniform2f(uniform("v"), 1, 2));
}

TEST(double_attributes_reach_transform_feedback_whole) {
    use_recording_program("#version 410\nin dvec3 extra; out dvec3 result; void main() { result = extra.zyx; }", NULL);
    glVertexAttribL3d(1, 0.1, 0.2, 1e-300);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 1), GLdouble, 1e-300, 0.2, 0.1);
    NEW_BUFFER(GL_ARRAY_BUFFER, GLdouble, 1.1, 1.2, 1.3, 2.1, 2.2, 2.3);
    glVertexAttribLPointer(1, 3, GL_DOUBLE, 0, NULL);
    glEnableVertexAttribArray(1);
    EXPECT_RECORDED(GL_POINTS, glDrawArrays(GL_POINTS, 0, 2), GLdouble, 1.3, 1.2, 1.1, 2.3, 2.2, 2.1);
}

TEST(a_flat_double_reaches_the_fragment_shader_whole) {
    use_context(4, 0, 0, NULL);
    use_program("#version 400 compatibility\nuniform double given; flat out double d;\n"
                "void main() { gl_Position = gl_Vertex; d = given; }",
                "#version 400 compatibility\nflat in double d;\n"
                "void main() { gl_FragColor = vec4(d != 0.1lf, d == 0.1lf, 0, 1); }");
    glUniform1d(uniform("given"), 0.1);
    EXPECT_EQUAL(fill(), GREEN);
    glUniform1d(uniform("given"), nextafter(0.1, 1));
    EXPECT_EQUAL(fill(), RED);
}
