#include <GL/glew.h>
// GLEW's header must be the first.
#include <GL/glx.h>

#include "plain_glx.h"
#include "three_calls.h"

int main(void) {
    make_context_current();
    GLenum status = glewInit();
    if (status != GLEW_OK || !GLEW_ARB_direct_state_access) errx(1, "%s", glewGetErrorString(status));
    use_three_calls(glTextureSubImage1D);
}
