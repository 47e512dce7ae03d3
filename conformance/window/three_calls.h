// Updates a texture through each of the three calls. Include it after a toolkit's own GL header.
#pragma once

#include <err.h>
#include <stdio.h>
#include <string.h>

// Prints the renderer, or ends the program if the texels are wrong.
static void use_three_calls(PFNGLTEXTURESUBIMAGE1DPROC update_by_name) {
    GLuint texture;
    GLubyte texels[4];
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_1D, texture);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_R8, 4, 0, GL_RED, GL_UNSIGNED_BYTE, "abcd");
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, "x");
    update_by_name(texture, 0, 2, 1, GL_RED, GL_FLOAT, &(GLfloat){'y' / 255.f});
    glClearColor('z' / 255.f, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 3, 0, 0, 1);
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
    if (glGetError() || memcmp(texels, "axyz", 4)) errx(1, "the texels are %.4s", texels);
    printf("renderer: %s\n", glGetString(GL_RENDERER));
}
