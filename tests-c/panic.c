// Runs on a build with the `inject-panic` feature, where glFinish panics if STRANDGL_INJECT_PANIC is set.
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
