// Viewport arrays, clip control, and blending that differs between draw buffers.
#include "../support/shaders.h"

static GLfloat depth_at(int x, int y) {
    GLfloat depth;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

static bool is_near(GLfloat value, GLfloat expected) {
    return value > expected - 1e-4f && value < expected + 1e-4f;
}

TEST(a_viewport_may_start_and_end_within_a_pixel) {
    glViewportIndexedf(0, 1.75f, 0, 2.5f, 16);
    fill();
    EXPECT(pixel_at(1, 0) == 0 && pixel_at(2, 0) == WHITE && pixel_at(3, 0) == WHITE && pixel_at(4, 0) == 0);
    GLint rounded[4];
    glGetIntegerv(GL_VIEWPORT, rounded);
    EXPECT_VALUES(rounded, GLint, 2, 0, 3, 16);
}

TEST(commands_without_an_index_set_every_viewport) {
    GLfloat values[4];
    glViewport(1, 2, 3, 4);
    glEnable(GL_SCISSOR_TEST);
    glPushAttrib(GL_VIEWPORT_BIT | GL_ENABLE_BIT);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glViewportArrayv(14, 2, LIST(GLfloat, 0, 0, 1, 1, -1e9, 0.5, 1e9, 2));
    glDisablei(GL_SCISSOR_TEST, 15);
    glEndList();
    glGetFloati_v(GL_VIEWPORT, 15, values);
    EXPECT_VALUES(values, GLfloat, -32768, 0.5, 16384, 2);
    EXPECT(!glIsEnabledi(GL_SCISSOR_TEST, 15) && glIsEnabledi(GL_SCISSOR_TEST, 14));
    glPopAttrib();
    EXPECT(glIsEnabledi(GL_SCISSOR_TEST, 15));
    EXPECT_ERROR(GL_INVALID_VALUE, glViewportArrayv(14, 2, LIST(GLfloat, 0, 0, 1, 1, 0, 0, -1, 1)));
    glGetFloati_v(GL_VIEWPORT, 14, values);
    EXPECT_VALUES(values, GLfloat, 1, 2, 3, 4);
    glDepthRangeArrayv(3, 1, LIST(GLdouble, 2, 0.25));
    glGetFloati_v(GL_DEPTH_RANGE, 3, values);
    EXPECT_VALUES(values, GLfloat, 1, 0.25);
    GLint rounded[2];
    glGetIntegeri_v(GL_DEPTH_RANGE, 3, rounded);
    EXPECT_VALUES(rounded, GLint, 1, 0);
    EXPECT_ERROR(GL_INVALID_VALUE, glScissorArrayv(1, INT32_MAX, LIST(GLint, 0)));
    EXPECT_ERROR(GL_INVALID_VALUE, glDepthRangeIndexed(16, 0, 1));
    EXPECT_ERROR(GL_INVALID_VALUE, glGetFloati_v(GL_SCISSOR_BOX, 16, values));
}

TEST(an_upper_left_origin_turns_the_picture_over_and_keeps_its_faces) {
    glViewport(0, 0, 16, 16);
    glClipControl(GL_UPPER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    glEnable(GL_CULL_FACE);
    glRectf(-1, -1, 1, 0);
    EXPECT(pixel_at(8, 12) == WHITE && pixel_at(8, 4) == 0);
    EXPECT_ERROR(GL_INVALID_ENUM, glClipControl(GL_LOWER_LEFT, GL_LOWER_LEFT));
    EXPECT_EQUAL(integer(GL_CLIP_ORIGIN), GL_UPPER_LEFT);
}

TEST(depths_from_zero_to_one_are_clipped_at_zero_and_not_halved) {
    glViewport(0, 0, 16, 16);
    glPushAttrib(GL_TRANSFORM_BIT);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glBegin(GL_QUADS);
    glVertex3f(-1, -1, -1), glVertex3f(1, -1, 1), glVertex3f(1, 1, 1), glVertex3f(-1, 1, -1);
    glEnd();
    EXPECT(pixel_at(7, 8) == 0 && pixel_at(8, 8) == WHITE && is_near(depth_at(12, 8), 4.5f / 8));
    glPopAttrib();
    EXPECT_EQUAL(integer(GL_CLIP_DEPTH_MODE), GL_NEGATIVE_ONE_TO_ONE);
}

TEST(each_draw_buffer_blends_by_its_own_functions) {
    GLuint framebuffer, buffers[3];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glCreateRenderbuffers(3, buffers);
    for (int index = 0; index < 3; index++) {
        glNamedRenderbufferStorage(buffers[index], GL_RGBA8, 16, 16);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + index, GL_RENDERBUFFER, buffers[index]);
    }
    glDrawBuffers(3, LIST(GLenum, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2));
    glClearColor(1, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunci(1, GL_ONE, GL_ONE);
    glBlendEquationSeparatei(2, GL_MIN, GL_MAX);
    glColor4f(0, 1, 1, 1);
    EXPECT_EQUAL(fill(), 0x00ffffff);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    EXPECT_EQUAL(pixel_at(8, 8), WHITE);
    glReadBuffer(GL_COLOR_ATTACHMENT2);
    EXPECT_EQUAL(pixel_at(8, 8), GREEN);

    GLint factor, equation;
    glBlendFunc(GL_ZERO, GL_SRC_ALPHA);
    glGetIntegeri_v(GL_BLEND_DST_RGB, 1, &factor);
    glGetIntegeri_v(GL_BLEND_EQUATION_ALPHA, 2, &equation);
    EXPECT(factor == GL_SRC_ALPHA && equation == GL_MAX);
    EXPECT_ERROR(GL_INVALID_VALUE, glBlendFunci(8, GL_ONE, GL_ONE));
}

TEST(each_primitive_of_a_strip_takes_the_viewport_scissor_and_depths_of_its_provoking_vertex) {
    link_and_use(new_program("#version 430\nvoid main() {}",
                             "#version 430\nlayout(points) in; layout(triangle_strip, max_vertices = 4) out;\n"
                             "void main() {\n"
                             "    for (int i = 0; i < 4; i++) {\n"
                             "        gl_Position = vec4(i % 2 * 2 - 1, i / 2 * 2 - 1, 5, 1);\n"
                             "        gl_ViewportIndex = i; gl_Layer = 3 - i;\n"
                             "        EmitVertex();\n"
                             "    }\n"
                             "}",
                             "#version 430\nout vec4 colour;\n"
                             "void main() {\n"
                             "    colour = vec4(gl_ViewportIndex == 2, gl_ViewportIndex == 3, gl_Layer, 1);\n"
                             "}"));
    glViewportArrayv(2, 2, LIST(GLfloat, 0, 0, 8, 8, 8, 8, 8, 8));
    glDepthRangeArrayv(2, 2, LIST(GLdouble, 0, 0.25, 0, 0.75));
    glScissorIndexed(3, 0, 0, 15, 16);
    glEnablei(GL_SCISSOR_TEST, 3);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_DEPTH_CLAMP);
    glDrawArrays(GL_POINTS, 0, 1);
    EXPECT(pixel_at(1, 1) == 0xff00ffff && pixel_at(7, 7) == 0 && is_near(depth_at(1, 1), 0.25));
    EXPECT(pixel_at(14, 14) == GREEN && pixel_at(8, 8) == 0 && is_near(depth_at(14, 14), 0.75));
    EXPECT_EQUAL(pixel_at(15, 14), 0);
}
