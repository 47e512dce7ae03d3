#include "workload.h"

#include <err.h>
#include <stdlib.h>

// The size of a texel from the bits that the driver reports, so that padding earns no allowance.
static size_t texel_bytes(const Driver *gl, GLenum target) {
    static const GLenum sizes[] = {GL_TEXTURE_RED_SIZE,       GL_TEXTURE_GREEN_SIZE,   GL_TEXTURE_BLUE_SIZE,
                                   GL_TEXTURE_ALPHA_SIZE,     GL_TEXTURE_DEPTH_SIZE,   GL_TEXTURE_LUMINANCE_SIZE,
                                   GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_STENCIL_SIZE, GL_TEXTURE_SHARED_SIZE};
    size_t total = 0;
    for (size_t i = 0; i < COUNT(sizes); i++) {
        GLint bits = 0;
        gl->glGetTexLevelParameteriv(target, 0, sizes[i], &bits);
        total += bits;
    }
    return (total + 7) / 8;
}

static void set_mode(const Driver *gl, Mode mode) {
    gl->glPixelStorei(GL_UNPACK_SWAP_BYTES, mode == SWAPPED);
    gl->glPixelTransferf(GL_RED_SCALE, mode == SCALED ? 0.75f : 1);
    gl->glPixelTransferf(GL_GREEN_BIAS, mode == SCALED ? 0.125f : 0);
}

// Leaves the first texture bound, with values in it.
static void make_textures(Prepared *prepared, GLenum target) {
    const Driver *gl = prepared->gl;
    Workload work = prepared->work;
    int width = work.texture_width ?: work.width;
    GLenum format, type;
    widest_pair(find_internal_format(work.internal_format), &format, &type);
    static char texels[WIDE * 16];
    if (work.call == READ_BACK) fill_pixels(texels, sizeof texels, type, false, 2);

    prepared->textures = calloc(work.other_textures + 1, sizeof(GLuint));
    gl->glGenTextures(work.other_textures + 1, prepared->textures);
    for (int i = work.other_textures; i >= 0; i--) {
        gl->glBindTexture(target, prepared->textures[i]);
        gl->glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        if (target == GL_TEXTURE_2D)
            gl->glTexImage2D(target, 0, work.internal_format, width, width, 0, format, type, NULL);
        else
            gl->glTexImage1D(target, 0, work.internal_format, width, 0, format, type,
                             work.call == READ_BACK ? texels : NULL);
    }
}

Prepared prepare(const Driver *gl, Workload work) {
    GLenum target = work.call == UPLOAD_SQUARE ? GL_TEXTURE_2D : GL_TEXTURE_1D;
    size_t texels = (size_t)work.width * (work.call == UPLOAD_SQUARE ? work.width : 1);
    Prepared prepared = {.gl = gl, .work = work};
    make_textures(&prepared, target);
    prepared.texture_bytes = texels * texel_bytes(gl, target);
    prepared.client_bytes = row_bytes(find_format(work.format), find_type(work.type), texels);
    if (posix_memalign(&prepared.pixels, 64, prepared.client_bytes)) errx(1, "out of memory");
    fill_pixels(prepared.pixels, prepared.client_bytes, work.type, false, 1);

    if (work.call == COPY) gl->glDrawPixels(work.width, 1, work.format, work.type, prepared.pixels);
    if (work.call == UPLOAD_THEN_DRAW) gl->glEnable(GL_TEXTURE_1D);
    if (work.call == FROM_BUFFER) {
        gl->glGenBuffers(1, &prepared.buffer);
        gl->glBindBuffer(GL_PIXEL_UNPACK_BUFFER, prepared.buffer);
        gl->glBufferData(GL_PIXEL_UNPACK_BUFFER, prepared.client_bytes, prepared.pixels, GL_STATIC_DRAW);
    }
    set_mode(gl, work.mode);
    return prepared;
}

static void draw_point(const Driver *gl) {
    gl->glBegin(GL_POINTS);
    gl->glTexCoord1f(0);
    gl->glVertex2f(0.001f, 0.1f);
    gl->glEnd();
}

void repeat(const Prepared *prepared, long times) {
    const Driver *gl = prepared->gl;
    const GLenum format = prepared->work.format, type = prepared->work.type;
    const int width = prepared->work.width;
    const GLuint texture = prepared->textures[0];
    void *pixels = prepared->buffer ? NULL : prepared->pixels;
    switch (prepared->work.call) {
    case UPLOAD:
    case FROM_BUFFER:
        while (times--) gl->glTexSubImage1D(GL_TEXTURE_1D, 0, 0, width, format, type, pixels);
        break;
    case BY_NAME:
        while (times--) gl->glTextureSubImage1D(texture, 0, 0, width, format, type, pixels);
        break;
    case IN_TURN:
        while (times--) gl->glTextureSubImage1D(prepared->textures[times & 1], 0, 0, width, format, type, pixels);
        break;
    case COPY:
        while (times--) gl->glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, width);
        break;
    case READ_BACK:
        while (times--) gl->glGetTexImage(GL_TEXTURE_1D, 0, format, type, pixels);
        break;
    case UPLOAD_SQUARE:
        while (times--) gl->glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, width, format, type, pixels);
        break;
    case UPLOAD_THEN_DRAW:
        while (times--) {
            gl->glTexSubImage1D(GL_TEXTURE_1D, 0, 0, width, format, type, pixels);
            draw_point(gl);
        }
        gl->glFinish();
        break;
    }
}

void release(Prepared *prepared) {
    const Driver *gl = prepared->gl;
    Workload work = prepared->work;
    set_mode(gl, PLAIN);
    gl->glDisable(GL_TEXTURE_1D);
    gl->glDeleteBuffers(1, &prepared->buffer);
    gl->glDeleteTextures(work.other_textures + 1, prepared->textures);
    free(prepared->textures);
    free(prepared->pixels);
    GLenum error = gl->glGetError();
    if (error)
        errx(1, "%s gave error %#x for %s/%s and %s", gl->glGetString(GL_RENDERER), error,
             find_format(work.format)->name, find_type(work.type)->name,
             find_internal_format(work.internal_format)->name);
}
