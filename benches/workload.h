// A GL call to repeat, and the stopwatch that times it beside Mesa and memcpy.
#pragma once

#include "../tests-c/support/driver.h"
#include "../tests-c/support/formats.h"

enum { WIDE = 16384 }; // the widest texture that both drivers take

typedef enum { UPLOAD, BY_NAME, IN_TURN, FROM_BUFFER, COPY, READ_BACK, UPLOAD_THEN_DRAW, UPLOAD_SQUARE } Call;
typedef enum { PLAIN, SWAPPED, SCALED } Mode;

typedef struct {
    GLenum internal_format, format, type; // for a copy, the format and type describe the framebuffer
    Call call;
    Mode mode;
    int width;         // texels in each call; the side of the square for UPLOAD_SQUARE
    int texture_width; // the same as `width` unless given
    int other_textures;
} Workload;

// A workload made ready on the current context.
typedef struct {
    const Driver *gl;
    Workload work;
    GLuint *textures, buffer;
    void *pixels;
    size_t client_bytes, texture_bytes; // that each call touches
} Prepared;

Prepared prepare(const Driver *gl, Workload work);
void repeat(const Prepared *prepared, long times);
// Ends the program if any call was refused, since its time would mean nothing.
void release(Prepared *prepared);

typedef struct {
    double strandgl, mesa, memcpy; // nanoseconds for one call
    long allocations;              // made by strandgl in all the timed calls
} Timing;

double nanoseconds(void);
// Takes the best of `rounds` batches of about `batch_ns` each, with the three contestants taking turns.
Timing race(const Driver *strandgl, const Driver *mesa, Workload work, int rounds, double batch_ns);
