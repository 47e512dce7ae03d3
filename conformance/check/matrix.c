// Updates a texture of every internal format from every format and type, legal or not, and from the framebuffer.
// It prints how many of its calls the specification refuses. The arguments are which part to run, and of how many.
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../tests-c/support/formats.h"

enum { WIDTH = 12, XOFFSET = 2, UPDATED = 9 };

int main(int count, char **arguments) {
    static GLubyte canvas[4 * WIDTH], pixels[16 * WIDTH];
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
    if (count != 3 || !OSMesaMakeCurrent(context, canvas, GL_UNSIGNED_BYTE, WIDTH, 1))
        errx(2, "usage: matrix PART PARTS");
    glClearColor(0.1f, 0.4f, 0.7f, 0.9f);
    glClearDepth(0.3);
    glClearStencil(77);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (GLenum map = GL_PIXEL_MAP_I_TO_R; map <= GL_PIXEL_MAP_I_TO_A; map++) {
        GLfloat entries[16];
        fill_pixels(entries, sizeof entries, GL_FLOAT, false, map);
        glPixelMapfv(map, COUNT(entries), entries);
    }

    long seed = 0, illegal = 0;
    EACH(internal, internal_formats) {
        if ((internal - internal_formats) % atoi(arguments[2]) != atoi(arguments[1])) continue;
        GLenum wide_format, wide_type;
        widest_pair(internal, &wide_format, &wide_type);
        fill_pixels(pixels, sizeof pixels, wide_type, false, ++seed);
        glTexImage1D(GL_TEXTURE_1D, 0, internal->value, WIDTH, 0, wide_format, wide_type, pixels);
        glCopyTexSubImage1D(GL_TEXTURE_1D, 0, XOFFSET, 0, 0, UPDATED);
        illegal += internal->kind == INTEGER;
        EACH(format, pixel_formats)
            EACH(type, pixel_types) {
                // Mesa 22.3.6 never returns from this one.
                if (internal->kind == STENCIL && format->kind == STENCIL && type->value == GL_BITMAP) continue;
                fill_pixels(pixels, sizeof pixels, type->value, true, ++seed);
                glTexSubImage1D(GL_TEXTURE_1D, 0, XOFFSET, UPDATED, format->value, type->value, pixels);
                illegal += !is_legal_upload(internal, format, type);
            }
    }
    printf("%ld illegal\n", illegal);
}
