// Every uncompressed internal format, pixel format and pixel type of OpenGL 4.6, written down apart from the library.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <strandgl.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
// Loops over one of the tables below, each of which ends with an empty row.
#define EACH(row, table) for (__typeof__(&*table) row = table; row->name; row++)

typedef enum { COLOR, INTEGER, INDEX, DEPTH, STENCIL, DEPTH_STENCIL } Kind;

typedef struct {
    const char *name;
    GLenum value;
    Kind kind;
} InternalFormat;

typedef struct {
    const char *name;
    GLenum value;
    Kind kind;
    int components;
} PixelFormat;

typedef struct {
    const char *name;
    GLenum value;
    int bytes;  // of one component, or of one pixel if packed; 0 for GL_BITMAP
    int packed; // how many components share those bytes, or 0
    bool floating;
} PixelType;

extern const InternalFormat internal_formats[];
extern const PixelFormat pixel_formats[];
extern const PixelType pixel_types[];

// The row for an enum, or NULL.
const InternalFormat *find_internal_format(GLenum value);
const PixelFormat *find_format(GLenum value);
const PixelType *find_type(GLenum value);

// Whether pixels can have this format and type (OpenGL 4.6 compatibility, section 8.4.4).
bool is_legal_pair(const PixelFormat *format, const PixelType *type);
// Whether such pixels can also go into such a texture (section 8.5).
bool is_legal_upload(const InternalFormat *internal, const PixelFormat *format, const PixelType *type);
// A format and type that hold any texel of this internal format.
void widest_pair(const InternalFormat *internal, GLenum *format, GLenum *type);
// The bytes that `width` pixels take.
size_t row_bytes(const PixelFormat *format, const PixelType *type, size_t width);

// The next number of a seeded sequence.
uint32_t next_random(uint64_t *state);
// Fills memory with seeded pixels. Floating-point ones are finite, and lie in [0, 1] unless `wide` is set.
void fill_pixels(void *pixels, size_t bytes, GLenum type, bool wide, uint64_t seed);
