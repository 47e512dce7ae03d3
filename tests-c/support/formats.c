#include "formats.h"

#include <string.h>

// clang-format off
#define ROW(name, ...) {#name, GL_##name, __VA_ARGS__}
#define C(name) ROW(name, COLOR)
#define INTEGERS(base) ROW(base##8I, INTEGER), ROW(base##8UI, INTEGER), ROW(base##16I, INTEGER), \
                       ROW(base##16UI, INTEGER), ROW(base##32I, INTEGER), ROW(base##32UI, INTEGER)
#define MODERN(base) C(base##8), C(base##16), C(base##8_SNORM), C(base##16_SNORM), C(base##16F), C(base##32F), \
                     INTEGERS(base)
#define LEGACY(base) C(base), C(base##4), C(base##8), C(base##12), C(base##16), C(COMPRESSED_##base), \
                     C(base##16F_ARB), C(base##32F_ARB), C(base##8_SNORM), C(base##16_SNORM)

const InternalFormat internal_formats[] = {
    {"1", 1, COLOR}, {"2", 2, COLOR}, {"3", 3, COLOR}, {"4", 4, COLOR},
    C(RED), C(RG), C(RGB), C(RGBA), MODERN(R), MODERN(RG), MODERN(RGB), MODERN(RGBA),
    C(R3_G3_B2), C(RGB4), C(RGB5), C(RGB565), C(RGB10), C(RGB12), C(RGBA2), C(RGBA4), C(RGB5_A1), C(RGB10_A2),
    C(RGBA12), C(R11F_G11F_B10F), C(RGB9_E5), ROW(RGB10_A2UI, INTEGER),
    C(SRGB), C(SRGB8), C(SRGB_ALPHA), C(SRGB8_ALPHA8), C(SLUMINANCE), C(SLUMINANCE8), C(SLUMINANCE_ALPHA),
    C(SLUMINANCE8_ALPHA8),
    LEGACY(ALPHA), LEGACY(LUMINANCE), LEGACY(INTENSITY),
    C(LUMINANCE_ALPHA), C(LUMINANCE4_ALPHA4), C(LUMINANCE6_ALPHA2), C(LUMINANCE8_ALPHA8), C(LUMINANCE12_ALPHA4),
    C(LUMINANCE12_ALPHA12), C(LUMINANCE16_ALPHA16), C(COMPRESSED_LUMINANCE_ALPHA), C(LUMINANCE_ALPHA16F_ARB),
    C(LUMINANCE_ALPHA32F_ARB), C(LUMINANCE8_ALPHA8_SNORM), C(LUMINANCE16_ALPHA16_SNORM),
    // In 1D the generic compressed formats stand for their base formats.
    C(COMPRESSED_RED), C(COMPRESSED_RG), C(COMPRESSED_RGB), C(COMPRESSED_RGBA), C(COMPRESSED_SRGB),
    C(COMPRESSED_SRGB_ALPHA), C(COMPRESSED_SLUMINANCE), C(COMPRESSED_SLUMINANCE_ALPHA),
    ROW(DEPTH_COMPONENT, DEPTH), ROW(DEPTH_COMPONENT16, DEPTH), ROW(DEPTH_COMPONENT24, DEPTH),
    ROW(DEPTH_COMPONENT32, DEPTH), ROW(DEPTH_COMPONENT32F, DEPTH),
    ROW(DEPTH_STENCIL, DEPTH_STENCIL), ROW(DEPTH24_STENCIL8, DEPTH_STENCIL), ROW(DEPTH32F_STENCIL8, DEPTH_STENCIL),
    ROW(STENCIL_INDEX, STENCIL), ROW(STENCIL_INDEX1, STENCIL), ROW(STENCIL_INDEX4, STENCIL),
    ROW(STENCIL_INDEX8, STENCIL), ROW(STENCIL_INDEX16, STENCIL),
    {0},
};

#define BOTH(name, components) ROW(name, COLOR, components), ROW(name##_INTEGER, INTEGER, components)

const PixelFormat pixel_formats[] = {
    BOTH(RED, 1), BOTH(GREEN, 1), BOTH(BLUE, 1), BOTH(ALPHA, 1), BOTH(RG, 2), BOTH(RGB, 3), BOTH(BGR, 3),
    BOTH(RGBA, 4), BOTH(BGRA, 4), ROW(ABGR_EXT, COLOR, 4), ROW(LUMINANCE, COLOR, 1), ROW(LUMINANCE_ALPHA, COLOR, 2),
    ROW(COLOR_INDEX, INDEX, 1), ROW(DEPTH_COMPONENT, DEPTH, 1), ROW(STENCIL_INDEX, STENCIL, 1),
    ROW(DEPTH_STENCIL, DEPTH_STENCIL, 2),
    {0},
};

#define PACKED(name, bytes, components) ROW(UNSIGNED_##name, bytes, components, false)

const PixelType pixel_types[] = {
    ROW(UNSIGNED_BYTE, 1, 0, false), ROW(BYTE, 1, 0, false), ROW(UNSIGNED_SHORT, 2, 0, false), ROW(SHORT, 2, 0, false),
    ROW(UNSIGNED_INT, 4, 0, false), ROW(INT, 4, 0, false), ROW(HALF_FLOAT, 2, 0, true), ROW(FLOAT, 4, 0, true),
    ROW(BITMAP, 0, 0, false),
    PACKED(BYTE_3_3_2, 1, 3), PACKED(BYTE_2_3_3_REV, 1, 3), PACKED(SHORT_5_6_5, 2, 3), PACKED(SHORT_5_6_5_REV, 2, 3),
    PACKED(SHORT_4_4_4_4, 2, 4), PACKED(SHORT_4_4_4_4_REV, 2, 4), PACKED(SHORT_5_5_5_1, 2, 4),
    PACKED(SHORT_1_5_5_5_REV, 2, 4), PACKED(INT_8_8_8_8, 4, 4), PACKED(INT_8_8_8_8_REV, 4, 4),
    PACKED(INT_10_10_10_2, 4, 4), PACKED(INT_2_10_10_10_REV, 4, 4),
    ROW(UNSIGNED_INT_10F_11F_11F_REV, 4, 3, true), ROW(UNSIGNED_INT_5_9_9_9_REV, 4, 3, true),
    PACKED(INT_24_8, 4, 2), ROW(FLOAT_32_UNSIGNED_INT_24_8_REV, 8, 2, true),
    {0},
};
// clang-format on

const InternalFormat *find_internal_format(GLenum value) {
    EACH(row, internal_formats)
        if (row->value == value) return row;
    return NULL;
}

const PixelFormat *find_format(GLenum value) {
    EACH(row, pixel_formats)
        if (row->value == value) return row;
    return NULL;
}

const PixelType *find_type(GLenum value) {
    EACH(row, pixel_types)
        if (row->value == value) return row;
    return NULL;
}

bool is_legal_pair(const PixelFormat *format, const PixelType *type) {
    if (type->value == GL_BITMAP) return format->kind == INDEX || format->kind == STENCIL;
    if (format->kind == INTEGER && type->floating) return false;
    if (format->kind == DEPTH_STENCIL || type->packed == 2) return format->kind == DEPTH_STENCIL && type->packed == 2;
    if (type->packed == 3) return format->value == GL_RGB || format->value == GL_RGB_INTEGER;
    return type->packed == 0 || format->components == 4;
}

// Colour indices become colours, and depth may come with or without stencil.
static Kind family(Kind kind) {
    return kind == INDEX ? COLOR : kind == DEPTH_STENCIL ? DEPTH : kind;
}

bool is_legal_upload(const InternalFormat *internal, const PixelFormat *format, const PixelType *type) {
    // The reference pages allow a bitmap only for colour indices.
    if (type->value == GL_BITMAP && format->kind != INDEX) return false;
    return is_legal_pair(format, type) && family(internal->kind) == family(format->kind);
}

void widest_pair(const InternalFormat *internal, GLenum *format, GLenum *type) {
    static const GLenum pairs[][2] = {
        [COLOR] = {GL_RGBA, GL_FLOAT},
        [INTEGER] = {GL_RGBA_INTEGER, GL_INT},
        [DEPTH] = {GL_DEPTH_COMPONENT, GL_FLOAT},
        [STENCIL] = {GL_STENCIL_INDEX, GL_UNSIGNED_BYTE},
        [DEPTH_STENCIL] = {GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV},
    };
    *format = pairs[internal->kind][0];
    *type = strstr(internal->name, "UI") ? GL_UNSIGNED_INT : pairs[internal->kind][1];
}

size_t row_bytes(const PixelFormat *format, const PixelType *type, size_t width) {
    if (type->value == GL_BITMAP) return (width + 7) / 8;
    return width * type->bytes * (type->packed ? 1 : format->components);
}

// SplitMix64.
uint32_t next_random(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return (z ^ z >> 31) >> 32;
}

// Four bytes of pixels. The masks keep the exponents of small floats away from infinity.
static uint32_t pixel_word(GLenum type, bool wide, uint32_t bits) {
    float fraction = (bits >> 8) / 16777215.0f, value = wide ? fraction * 3 - 1.25f : fraction;
    switch (type) {
    case GL_FLOAT:
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV: memcpy(&bits, &value, sizeof bits); return bits;
    case GL_HALF_FLOAT: return (bits & (wide ? 0x8fff8fff : 0x0bff0bff)) | 0x30003000;
    case GL_UNSIGNED_INT_10F_11F_11F_REV: return (bits & (wide ? 0x1fc7f8ff : 0x17c5f8bf)) | 0x60180300;
    case GL_UNSIGNED_INT_5_9_9_9_REV: return (bits & (wide ? 0xffffffff : 0x1fffffff)) | (wide ? 0 : 0x60000000);
    default: return bits;
    }
}

void fill_pixels(void *pixels, size_t bytes, GLenum type, bool wide, uint64_t seed) {
    for (size_t at = 0; at < bytes; at += 4) {
        uint32_t word = pixel_word(type, wide, next_random(&seed));
        memcpy((char *)pixels + at, &word, bytes - at < 4 ? bytes - at : 4);
    }
}
