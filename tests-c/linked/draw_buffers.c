// Where fragment colours go and what meets them there: locations, switches by buffer, two sources and clamping.
#include "../support/shaders.h"

static const char TWO_OUTPUTS[] = "#version 130\nout vec4 red, green;\n"
                                  "void main() { red = vec4(1, 0, 0, 1); green = vec4(0, 1, 0, 1); }";

// Draws to the textures 1 and 2, which start blue.
static void use_two_buffers(GLenum internal_format) {
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    for (int i = 0; i < 2; i++) {
        glBindTexture(GL_TEXTURE_2D, 1 + i);
        glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 16, 16, 0, RGBA_BYTES, NULL);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, 1 + i, 0);
    }
    glDrawBuffers(2, LIST(GLenum, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1));
    glViewport(0, 0, 16, 16);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

TEST(outputs_go_where_they_were_bound_at_the_link) {
    use_two_buffers(GL_RGBA8);
    GLuint program = new_program(PLAIN_VERTEX, NULL, TWO_OUTPUTS);
    glBindFragDataLocation(program, 1, "red");
    EXPECT_ERROR(GL_INVALID_VALUE, glBindFragDataLocation(program, 8, "red"));
    EXPECT_ERROR(GL_INVALID_VALUE, glBindFragDataLocationIndexed(program, 1, 1, "red"));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBindFragDataLocation(program, 0, "gl_FragColor"));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetFragDataLocation(program, "red"));
    link_and_use(program);
    glBindFragDataLocation(program, 0, "red");
    EXPECT(glGetFragDataLocation(program, "red") == 1 && glGetFragDataLocation(program, "red[0]") == -1);
    EXPECT(fill() == GREEN && texel_at(2, 0, 8, 8, 0) == RED);
}

TEST(each_buffer_has_its_own_blending_and_mask_which_the_stack_saves) {
    use_two_buffers(GL_RGBA8);
    glBlendFunc(GL_ONE, GL_ONE);
    glEnablei(GL_BLEND, 1);
    glColorMaski(0, GL_FALSE, GL_TRUE, GL_TRUE, GL_TRUE);
    EXPECT_ERROR(GL_INVALID_VALUE, glEnablei(GL_BLEND, 8));
    EXPECT_ERROR(GL_INVALID_ENUM, glEnablei(GL_DEPTH_TEST, 0));
    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_BLEND);
    EXPECT(glIsEnabledi(GL_BLEND, 7));
    glPopAttrib();
    EXPECT(!glIsEnabled(GL_BLEND) && glIsEnabledi(GL_BLEND, 1) && !glIsEnabledi(GL_BLEND, 7));
    GLboolean mask[4];
    glGetBooleani_v(GL_COLOR_WRITEMASK, 1, mask);
    EXPECT_VALUES(mask, GLboolean, 1, 1, 1, 1);
    glColor3f(1, 1, 0);
    EXPECT(fill() == GREEN && texel_at(2, 0, 8, 8, 0) == WHITE);
}

TEST(a_second_source_blends_into_one_buffer_only) {
    use_two_buffers(GL_RGBA8);
    GLuint program = new_program(PLAIN_VERTEX, NULL, TWO_OUTPUTS);
    glBindFragDataLocationIndexed(program, 0, 0, "green");
    glBindFragDataLocationIndexed(program, 0, 1, "red");
    link_and_use(program);
    EXPECT(glGetFragDataIndex(program, "red") == 1 && glGetFragDataIndex(program, "blue") == -1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC1_COLOR);
    EXPECT_ERROR(GL_INVALID_OPERATION, glRectf(-1, -1, 1, 1));
    glDrawBuffer(GL_COLOR_ATTACHMENT0);
    glClearColor(1, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_EQUAL(fill(), 0x00ffffff);
    use_context(3, 2, 0, NULL);
    EXPECT_ERROR(GL_INVALID_ENUM, glBlendFunc(GL_SRC1_ALPHA, GL_ONE));
}

static GLfloat drawn_red(void) {
    GLfloat red;
    glRectf(-1, -1, 1, 1);
    glReadPixels(8, 8, 1, 1, GL_RED, GL_FLOAT, &red);
    return red;
}

static GLfloat blend_red(void) {
    GLfloat colour[4];
    glGetFloatv(GL_BLEND_COLOR, colour);
    return colour[0];
}

TEST(the_clamps_decide_what_is_drawn_and_what_queries_show) {
    glBlendColor(3, 0, 0, 0);
    EXPECT(blend_red() == 1);
    use_two_buffers(GL_RGBA32F);
    glColor3f(2, 0, 0);
    EXPECT(blend_red() == 3 && drawn_red() == 1);
    glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
    glPushAttrib(GL_ENABLE_BIT);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    EXPECT(blend_red() == 1 && drawn_red() == 1);
    glPopAttrib();
    EXPECT_ERROR(GL_INVALID_ENUM, glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_RED));
    EXPECT(integer(GL_CLAMP_FRAGMENT_COLOR) == GL_FIXED_ONLY && drawn_red() == 2);
}

TEST(the_sample_mask_has_one_word_and_no_attribute_group) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glSampleMaski(0, 5);
    glEnable(GL_SAMPLE_MASK);
    EXPECT_ERROR(GL_INVALID_VALUE, glSampleMaski(1, 0));
    glPopAttrib();
    GLint mask;
    glGetIntegeri_v(GL_SAMPLE_MASK_VALUE, 0, &mask);
    EXPECT(mask == 5 && glIsEnabled(GL_SAMPLE_MASK));
}

TEST(a_plain_clear_gives_an_integer_buffer_the_whole_part_of_its_colour) {
    GLuint framebuffer, buffer;
    glCreateRenderbuffers(1, &buffer);
    glNamedRenderbufferStorage(buffer, GL_RGBA32I, 1, 1);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, buffer);
    glClearBufferiv(GL_COLOR, 0, LIST(GLint, 7, 7, 7, 7));
    glClearColor(0, 0.5, 1, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    GLint pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, pixel);
    EXPECT_VALUES(pixel, GLint, 0, 0, 1, 0);
}
