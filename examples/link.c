// The smallest program that links strandgl. It needs no set-up: its thread gets a context with the first call.
//   cc link.c $(pkg-config --cflags --libs strandgl)
#include <stdio.h>
#include <strandgl.h>

int main(void) {
    char texels[] = "........";
    glTexImage1D(GL_TEXTURE_1D, 0, GL_R8, 8, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 6, GL_RED, GL_UNSIGNED_BYTE, "strand");
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    printf("%s on %s\n", texels, glGetString(GL_RENDERER));
    return glGetError() != GL_NO_ERROR;
}
