// The attribute stacks, queries and framebuffer rules.
#include "../support/strips.h"

TEST(popping_brings_back_only_the_groups_that_were_pushed) {
    use_context(1, 5, STRANDGL_ALL_EXTENSIONS, NULL);
    glPushAttrib(GL_ENABLE_BIT | GL_PIXEL_MODE_BIT);
    glEnable(GL_TEXTURE_1D), glEnable(GL_LIGHT3), glEnable(GL_BLEND), glEnable(GL_HISTOGRAM);
    glPixelTransferi(GL_INDEX_SHIFT, 2);
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, LIST(GLfloat, 0, 1, 0));
    glDepthFunc(GL_GREATER);
    glPopAttrib();
    EXPECT(!glIsEnabled(GL_TEXTURE_1D) && !glIsEnabled(GL_LIGHT3) && !glIsEnabled(GL_BLEND));
    EXPECT(!glIsEnabled(GL_HISTOGRAM));
    EXPECT_EQUAL(integer(GL_INDEX_SHIFT), 0);
    EXPECT_EQUAL(integer(GL_PIXEL_MAP_R_TO_R_SIZE), 3);
    EXPECT_EQUAL(integer(GL_DEPTH_FUNC), GL_GREATER);
    EXPECT_ERROR(GL_STACK_UNDERFLOW, glPopAttrib());
}

TEST(popping_rebinds_a_texture_with_its_parameters_unless_it_was_deleted) {
    GLuint texture = new_strip(1);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glPushAttrib(GL_TEXTURE_BIT), glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    new_strip(2);
    glPopAttrib();
    GLint wrap;
    glGetTexParameteriv(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, &wrap);
    EXPECT_EQUAL(wrap, GL_CLAMP);
    EXPECT_EQUAL(integer(GL_TEXTURE_BINDING_1D), texture);
    glDeleteTextures(1, &texture);
    glPopAttrib();
    EXPECT_EQUAL(integer(GL_TEXTURE_BINDING_1D), 0);
    EXPECT(!glIsTexture(texture));
}

TEST(the_client_stack_holds_pixel_store_state_and_its_buffer) {
    GLuint buffer = new_unpack_buffer(4, NULL);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glPopClientAttrib();
    EXPECT_EQUAL(integer(GL_UNPACK_SKIP_PIXELS), 3);
    EXPECT_EQUAL(integer(GL_PIXEL_UNPACK_BUFFER_BINDING), buffer);
}

TEST(queries_round_numbers_stretch_colors_and_keep_the_bits_of_masks) {
    GLint values[4];
    glLineWidth(2.6f);
    glColor4f(1, 0, -1, 0.5f);
    glStencilMask(0xfffffffe);
    glGetIntegerv(GL_CURRENT_COLOR, values);
    EXPECT_VALUES(values, GLint, 2147483647, 0, -2147483647, 1073741824);
    EXPECT_EQUAL(integer(GL_LINE_WIDTH), 3);
    EXPECT_EQUAL((GLuint)integer(GL_STENCIL_WRITEMASK), 0xfffffffe);
}

TEST(a_framebuffer_with_only_depth_is_complete_and_has_no_colors_to_copy) {
    GLuint depths = new_texture(GL_DEPTH_COMPONENT16, 2), framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture1D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_1D, depths, 0);
    EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    glClear(GL_DEPTH_BUFFER_BIT);
    EXPECT_READ(GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, GLushort, 0xffff, 0xffff);
    new_strip(2);
    EXPECT_REFUSED(GL_INVALID_OPERATION, glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 2));
}

TEST(two_layers_of_one_texture_can_both_be_drawn_to) {
    GLuint layers, framebuffer, texels[3];
    glCreateTextures(GL_TEXTURE_1D_ARRAY, 1, &layers);
    glTextureStorage2D(layers, 1, GL_R32UI, 1, 3);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTextureLayer(framebuffer, GL_COLOR_ATTACHMENT0, layers, 0, 2);
    glNamedFramebufferTextureLayer(framebuffer, GL_COLOR_ATTACHMENT1, layers, 0, 0);
    glNamedFramebufferDrawBuffers(framebuffer, 2, LIST(GLenum, GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1));
    glClearNamedFramebufferuiv(framebuffer, GL_COLOR, 0, LIST(GLuint, 5, 0, 0, 0));
    glClearNamedFramebufferuiv(framebuffer, GL_COLOR, 1, LIST(GLuint, 6, 0, 0, 0));
    glGetTextureImage(layers, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, sizeof texels, texels);
    EXPECT_NO_ERROR();
    EXPECT_VALUES(texels, GLuint, 6, 0, 5);
}

TEST(a_refused_wait_says_that_it_failed) {
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    EXPECT_EQUAL(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);
    glDeleteSync(fence);
    EXPECT_EQUAL(glClientWaitSync(fence, 0, 0), GL_WAIT_FAILED);
    EXPECT_EQUAL(glGetError(), GL_INVALID_VALUE);
}

TEST(a_million_message_ids_can_be_switched_off_at_once) {
    static GLuint ids[1 << 20];
    use_context(4, 6, STRANDGL_DEBUG_CONTEXT, NULL);
    for (size_t i = 0; i < COUNT(ids); i++) ids[i] = 2 * i;
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, GL_DONT_CARE, COUNT(ids), ids, GL_FALSE);
    for (GLuint id = 10; id < 13; id++)
        glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_OTHER, id, GL_DEBUG_SEVERITY_HIGH, -1, "");
    EXPECT_EQUAL(integer(GL_DEBUG_LOGGED_MESSAGES), 1);
}
