// The three ways to a context, and what contexts share.
#include "../support/strips.h"

#include <string.h>

TEST(a_thread_gets_a_context_without_asking) {
    EXPECT_CONTAINS(glGetString(GL_RENDERER), "strandgl");
    EXPECT(!strncmp((const char *)glGetString(GL_VERSION), "4.6", 3));
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    EXPECT_VALUES(viewport, GLint, 0, 0, 640, 480);
    EXPECT_VALUES(LIST(GLint, integer(GL_ALPHA_BITS), integer(GL_DEPTH_BITS), integer(GL_STENCIL_BITS)), GLint, 8, 24,
                  8);
    EXPECT_NO_ERROR();
}

static void *is_texture(void *name) {
    return OFFSET(glIsTexture((uintptr_t)name));
}

TEST(each_thread_gets_its_own) {
    EXPECT(!on_thread(is_texture, OFFSET(new_strip(1))));
}

static void *find_no_context(void *unused) {
    glTexSubImage1D(GL_TEXTURE_2D, -1, -1, -1, 0, 0, NULL);
    EXPECT_NO_ERROR();
    EXPECT(!glGetString(GL_VERSION) && !strandglGetCurrentContext());
    return unused;
}

TEST(once_a_context_was_made_calls_without_one_do_nothing) {
    StrandglContext *context = use_context(1, 5, 0, NULL);
    on_thread(find_no_context, NULL);
    EXPECT(strandglGetCurrentContext() == context && strandglMakeCurrent(NULL));
    find_no_context(NULL);
    strandglDestroyContext(context);
}

TEST(a_share_group_shares_objects_but_not_state) {
    StrandglContext *first = use_context(4, 6, 0, NULL);
    GLuint texture = new_strip(2), buffer = new_unpack_buffer(4, "\1\2\3\4");
    glPixelTransferf(GL_RED_SCALE, 0);
    StrandglContext *second = strandglCreateContext(4, 6, 0, 16, 16, NULL, first);
    EXPECT(strandglMakeCurrent(second));
    EXPECT_EQUAL(integer(GL_TEXTURE_BINDING_1D), 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glTextureSubImage1D(texture, 0, 1, 1, RGBA_BYTES, NULL);
    EXPECT(strandglMakeCurrent(first));
    EXPECT_TEXELS(OLD, 0x01020304);

    EXPECT(strandglMakeCurrent(second));
    strandglDestroyContext(first);
    glBindTexture(GL_TEXTURE_1D, texture);
    EXPECT_TEXELS(OLD, 0x01020304);
    use_context(4, 6, 0, NULL);
    EXPECT(!glIsTexture(texture));
    strandglDestroyContext(second);
}

TEST(a_deleted_texture_lives_while_another_context_has_it_bound) {
    StrandglContext *first = use_context(4, 6, 0, NULL);
    GLuint texture = new_strip(2);
    StrandglContext *second = strandglCreateContext(4, 6, 0, 16, 16, NULL, first);
    EXPECT(strandglMakeCurrent(second));
    glDeleteTextures(1, &texture);
    EXPECT(strandglMakeCurrent(first));
    EXPECT(!glIsTexture(texture));
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED, OLD);
    strandglDestroyContext(second);
}

TEST(swapping_shows_the_back_buffer) {
    use_context(1, 5, 0, NULL);
    PAINT(3, 3, GREEN);
    strandglSwapBuffers();
    glReadBuffer(GL_FRONT);
    EXPECT_EQUAL(pixel_at(3, 3), GREEN);
}

TEST(a_single_buffered_context_has_no_back_buffer) {
    use_context(1, 5, STRANDGL_SINGLE_BUFFERED, NULL);
    EXPECT_EQUAL(integer(GL_READ_BUFFER), GL_FRONT);
    EXPECT_ERROR(GL_INVALID_OPERATION, glReadBuffer(GL_BACK));
}

TEST(osmesa_draws_into_and_copies_from_the_programs_memory) {
    GLubyte pixels[2][2][4] = {{{0}}, {{0}, {1, 2, 3, 4}}};
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
    EXPECT(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2) && OSMesaGetCurrentContext() == context);
    EXPECT(!strncmp((const char *)glGetString(GL_VERSION), "4.5", 3));
    new_strip(1);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 1, 1, 1);
    EXPECT_TEXELS(0x01020304);
    PAINT(1, 0, 0x05060708);
    glFinish();
    EXPECT_VALUES(pixels[0][1], GLubyte, 5, 6, 7, 8);
    OSMesaDestroyContext(context);
}
