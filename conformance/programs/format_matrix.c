// Uploads every format and type into every internal format, on strandgl and on Mesa, and prints a line for each
// combination on which they disagree: about accepting it, or about the texels by more than one step of the coarser.
#include "../../tests-c/support/driver.h"
#include "../../tests-c/support/formats.h"

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 75, XOFFSET = 3, UPDATED = 69 };

typedef struct {
    GLenum error;
    double texels[WIDTH][4]; // depth and stencil take the first two places
    double step[4];          // between neighbouring values of each channel
    bool floating;           // the steps are relative
} Outcome;

static GLint parameter(const Driver *gl, GLenum name) {
    GLint value = 0;
    gl->glGetTexLevelParameteriv(GL_TEXTURE_1D, 0, name, &value);
    return value;
}

static void find_steps(const Driver *gl, Kind kind, Outcome *outcome) {
    static const GLenum first[][2] = {{GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE},
                                      {GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_LUMINANCE_TYPE},
                                      {GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_DEPTH_TYPE},
                                      {GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_INTENSITY_TYPE},
                                      {GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_ALPHA_TYPE}};
    if (kind == INTEGER || kind == STENCIL) return;
    size_t row = 0;
    while (row + 1 < COUNT(first) && !parameter(gl, first[row][0])) row++;
    GLint type = parameter(gl, first[row][1]);
    const GLint sizes[] = {parameter(gl, first[row][0]), parameter(gl, GL_TEXTURE_GREEN_SIZE),
                           parameter(gl, GL_TEXTURE_BLUE_SIZE), parameter(gl, GL_TEXTURE_ALPHA_SIZE)};
    outcome->floating = type == GL_FLOAT;
    for (int i = 0; i < 4; i++) {
        int bits = sizes[i], mantissa = bits == 32 ? 22 : bits == 16 ? 10 : bits == 9 ? 8 : bits - 5;
        double step =
            outcome->floating ? ldexp(1, -mantissa) : 1 / (ldexp(1, bits - (type == GL_SIGNED_NORMALIZED)) - 1);
        outcome->step[i] = bits ? step * 1.001 + 2e-7 : 0; // and the rounding of the floats that are read back
    }
}

static void read_texels(const Driver *gl, const InternalFormat *internal, Outcome *outcome) {
    GLenum format, type;
    widest_pair(internal, &format, &type);
    union {
        GLfloat real;
        GLint whole;
        GLuint natural;
    } values[4 * WIDTH];
    gl->glGetTexImage(GL_TEXTURE_1D, 0, format, type, values);
    int channels = find_format(format)->components;
    for (int i = 0; i < channels * WIDTH; i++) {
        double *value = &outcome->texels[i / channels][i % channels];
        bool is_packed_stencil = format == GL_DEPTH_STENCIL && i % 2;
        switch (type) {
        case GL_UNSIGNED_BYTE: *value = ((GLubyte *)values)[i]; break;
        case GL_UNSIGNED_INT: *value = values[i].natural; break;
        case GL_INT: *value = values[i].whole; break;
        default: *value = is_packed_stencil ? values[i].natural & 0xff : values[i].real;
        }
    }
}

static Outcome attempt(const Driver *gl, const InternalFormat *internal, GLenum format, GLenum type,
                       const void *pixels) {
    static GLubyte old[16 * WIDTH];
    GLenum old_format, old_type;
    widest_pair(internal, &old_format, &old_type);
    fill_pixels(old, sizeof old, old_type, false, 1);
    gl->glTexImage1D(GL_TEXTURE_1D, 0, internal->value, WIDTH, 0, old_format, old_type, old);
    if (gl->glGetError()) errx(1, "%s refuses %s", gl->glGetString(GL_RENDERER), internal->name);

    gl->glTexSubImage1D(GL_TEXTURE_1D, 0, XOFFSET, UPDATED, format, type, pixels);
    Outcome outcome = {.error = gl->glGetError()};
    find_steps(gl, internal->kind, &outcome);
    read_texels(gl, internal, &outcome);
    if (gl->glGetError()) errx(1, "%s cannot read back %s", gl->glGetString(GL_RENDERER), internal->name);
    return outcome;
}

// A shared exponent makes every channel's step follow the largest channel.
static double magnitude(const double texel[4], int channel, GLenum internal) {
    return internal == GL_RGB9_E5 ? fmax(texel[0], fmax(texel[1], texel[2])) : fabs(texel[channel]);
}

// Describes the first difference, or gives NULL.
static const char *compare(const Outcome *ours, const Outcome *theirs, GLenum internal) {
    static char text[120];
    if (!ours->error != !theirs->error) return ours->error ? "only Mesa accepts" : "only strandgl accepts";
    for (int channel = 0; channel < 4; channel++)
        for (int x = 0; x < WIDTH; x++) {
            double a = ours->texels[x][channel], b = theirs->texels[x][channel];
            double scale = ours->floating ? fmax(magnitude(ours->texels[x], channel, internal), 1.0 / 16384) : 1;
            if (a == b || fabs(a - b) <= scale * fmax(ours->step[channel], theirs->step[channel])) continue;
            snprintf(text, sizeof text, "texels differ: channel %d of texel %d is %.9g, and %.9g on Mesa", channel, x,
                     a, b);
            return text;
        }
    return NULL;
}

static Driver open_driver(const char *library, const char *renderer) {
    Driver gl = load_driver(library);
    open_canvas(&gl, 1, 1);
    require_renderer(&gl, renderer);
    GLfloat map[16];
    for (GLenum name = GL_PIXEL_MAP_I_TO_R; name <= GL_PIXEL_MAP_I_TO_A; name++) {
        fill_pixels(map, sizeof map, GL_FLOAT, false, name);
        gl.glPixelMapfv(name, COUNT(map), map);
    }
    return gl;
}

int main(int count, char **arguments) {
    if (count != 2) errx(2, "usage: format_matrix LIBRARY");
    Driver strandgl = open_driver(arguments[1], "strandgl"), mesa = open_driver(MESA, "llvmpipe");
    long tried = 0, accepted = 0;
    EACH(internal, internal_formats)
        EACH(format, pixel_formats)
            EACH(type, pixel_types) {
                GLubyte pixels[16 * UPDATED];
                fill_pixels(pixels, sizeof pixels, type->value, true, ++tried);
                Outcome ours = attempt(&strandgl, internal, format->value, type->value, pixels);
                accepted += !ours.error;
                const char *difference = "Mesa never returns";
                if (internal->kind != STENCIL || format->kind != STENCIL || type->value != GL_BITMAP) {
                    Outcome theirs = attempt(&mesa, internal, format->value, type->value, pixels);
                    difference = compare(&ours, &theirs, internal->value);
                }
                if (difference) printf("%s/%s to %s: %s\n", format->name, type->name, internal->name, difference);
            }
    printf("%ld combinations, %ld accepted\n", tried, accepted);
}
