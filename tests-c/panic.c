// Runs on a build with the `inject-panic` feature, where STRANDGL_INJECT_PANIC names a place to panic in.
#include "support/strips.h"

#include <stdlib.h>

static void *update_shared_texture(void *share) {
    EXPECT(strandglMakeCurrent(strandglCreateContext(4, 6, 0, 1, 1, NULL, share)));
    glTextureSubImage1D(1, 0, 1, 1, PIXELS(GREEN));
    return NULL;
}

TEST(a_panic_becomes_an_error_and_one_message) {
    setenv("STRANDGL_INJECT_PANIC", "1", 1);
    StrandglContext *context = use_context(4, 6, 0, NULL);
    new_strip(2);
    glFinish();
    EXPECT(glGetError() != GL_NO_ERROR);
    EXPECT_MESSAGE("internal error");
    // No lock is left held, for this thread or another.
    upload(0, 0, 1, PIXELS(RED));
    on_thread(update_shared_texture, context);
    EXPECT_TEXELS(RED, GREEN);
}

#define EXPECT_PANIC(place, call)                                                                                      \
    do {                                                                                                               \
        setenv("STRANDGL_INJECT_PANIC", place, 1);                                                                     \
        call;                                                                                                          \
        unsetenv("STRANDGL_INJECT_PANIC");                                                                             \
        EXPECT(glGetError() != GL_NO_ERROR);                                                                           \
        EXPECT_MESSAGE("internal error");                                                                              \
    } while (0)

TEST(a_texture_keeps_its_texels_when_a_copy_into_it_panics) {
    new_strip(2);
    EXPECT_PANIC("read", glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1));
    upload(0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED, OLD);
}

TEST(a_mapping_stays_good_when_a_read_into_its_buffer_panics) {
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT;
    use_context(4, 6, 0, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferStorage(GL_PIXEL_PACK_BUFFER, 1 << 20, NULL, access);
    GLuint *mapped = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 1 << 20, access), word = 0;
    EXPECT_PANIC("read", glReadPixels(0, 0, 1, 1, RGBA_BYTES, OFFSET(0)));
    mapped[0] = 42;
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof word, &word);
    EXPECT_EQUAL(word, 42);
}

TEST(an_attachment_keeps_its_texels_when_drawing_panics) {
    GLuint framebuffer;
    use_context(4, 6, 0, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, new_strip(2), 0);
    PAINT(0, 0, RED);
    EXPECT_PANIC("draw", glFinish());
    PAINT(0, 0, GREEN);
    EXPECT_TEXELS(GREEN, OLD);
}
