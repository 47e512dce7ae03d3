// Client memory between two unreadable pages: at every vector level, every format and type must touch exactly the bytes
// that the specification names. One byte too many is a crash, and one too few changes a result.
#include "support/strips.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WIDEST = 259, MOST_BYTES = 16 * WIDEST, SKIP = 8 };
static const int WIDTHS[] = {1, 3, 7, 17, 32, 69, WIDEST};

static GLubyte *start, *end; // of the accessible memory
static const char *doing[3];

static void fence_memory(void) {
    size_t page = sysconf(_SC_PAGESIZE), size = (MOST_BYTES + page - 1) / page * page;
    start = (GLubyte *)mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + page;
    end = start + size;
    EXPECT(!mprotect(start, size, PROT_READ | PROT_WRITE));
}

static void expect_that(bool holds, const char *what, int width) {
    if (!holds) fail(HERE, "%s with %s, %s/%s, width %d", what, doing[0], doing[1], doing[2], width);
}

// The same pixels are uploaded against each fence, and read back against the other onto opposite backgrounds.
static void transfer(const PixelFormat *format, const PixelType *type, int width) {
    static GLubyte pixels[MOST_BYTES], results[2][MOST_BYTES];
    size_t bytes = row_bytes(format, type, width);
    bool can_read_back = format->kind != INDEX && type->value != GL_BITMAP;
    fill_pixels(pixels, bytes, type->value, true, width);
    for (int side = 0; side < 2; side++) {
        GLubyte *source = side ? end - bytes : start, *destination = side ? start : end - bytes;
        // Against the first fence, the pixels to skip lie inside it.
        size_t skipped = side ? 0 : row_bytes(format, type, SKIP);
        glPixelStorei(GL_UNPACK_SKIP_PIXELS, side ? 0 : SKIP);
        memcpy(source, pixels, bytes);
        glTexSubImage1D(GL_TEXTURE_1D, 0, 0, width, format->value, type->value, source - skipped);
        expect_that(!memcmp(source, pixels, bytes), "the source changed", width);
        if (!can_read_back) continue;
        memset(destination, side ? 0xff : 0, bytes);
        glGetTexImage(GL_TEXTURE_1D, 0, format->value, type->value, destination);
        memcpy(results[side], destination, bytes);
    }
    expect_that(!can_read_back || !memcmp(results[0], results[1], bytes), "the two readbacks differ", width);
    expect_that(glGetError() == GL_NO_ERROR, "an error", width);
}

static void sweep_1d(void) {
    EACH(internal, internal_formats)
        for (size_t i = 0; i < COUNT(WIDTHS); i++) {
            GLuint texture = new_texture(internal->value, WIDTHS[i]);
            EACH(format, pixel_formats)
                EACH(type, pixel_types) {
                    // Depth alone has no stencil to give back.
                    if (!is_legal_upload(internal, format, type) || (internal->kind == DEPTH && format->kind != DEPTH))
                        continue;
                    doing[0] = internal->name, doing[1] = format->name, doing[2] = type->name;
                    transfer(format, type, WIDTHS[i]);
                }
            glDeleteTextures(1, &texture);
        }
}

// Rows are padded to the alignment, but the last is not.
static void sweep_2d(void) {
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glPixelStorei(GL_PACK_ALIGNMENT, 8);
    glWindowPos2i(0, 0);
    EACH(format, pixel_formats)
        EACH(type, pixel_types) {
            if (format->kind != COLOR || !is_legal_pair(format, type)) continue;
            size_t row = row_bytes(format, type, 21), bytes = (row + 7) / 8 * 8 * 2 + row;
            for (int side = 0; side < 2; side++) {
                GLubyte *pixels = side ? end - bytes : start;
                glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 21, 3, 0, format->value, type->value, pixels);
                glGetTexImage(GL_TEXTURE_2D, 0, format->value, type->value, pixels);
                glDrawPixels(21, 3, format->value, type->value, pixels);
                glReadPixels(0, 0, 21, 3, format->value, type->value, pixels);
            }
            EXPECT_NO_ERROR();
        }
}

static void sweep(const char *level) {
    setenv("STRANDGL_SIMD", level, 1);
    fence_memory();
    sweep_1d();
    sweep_2d();
}

TEST(at_the_baseline) {
    sweep("baseline");
}

#ifdef __x86_64__
TEST(up_to_avx2) {
    sweep("avx2");
}
#endif

TEST(at_the_best_level) {
    sweep("");
}
