#include <epoxy/glx.h>

#include "plain_glx.h"
#include "three_calls.h"

int main(void) {
    make_context_current();
    use_three_calls(glTextureSubImage1D);
}
