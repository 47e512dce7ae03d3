// Shows RGB pixels in the terminal and saves them as a PNG, with no library.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

// In colour on a terminal, and as sample values in a pipe or a log.
static void print_strip(const char *label, uint8_t (*pixels)[3], int count) {
    bool in_colour = isatty(STDOUT_FILENO);
    int cells = in_colour ? 64 : 9;
    printf("%-7s", label);
    for (int cell = 0; cell < cells; cell++) {
        const uint8_t *pixel = pixels[(2 * cell + 1) * count / (2 * cells)];
        printf(in_colour ? "\033[48;2;%d;%d;%dm \033[0m" : "%02x%02x%02x ", pixel[0], pixel[1], pixel[2]);
    }
    printf("\n");
}

typedef struct {
    FILE *file;
    uint32_t crc, sum, sum_of_sums; // the chunk's CRC-32, and the two halves of the image data's Adler-32
} Png;

static void put_big_endian(Png *png, uint32_t value, int bytes) {
    while (bytes--) {
        uint8_t byte = value >> 8 * bytes;
        fputc(byte, png->file);
        png->crc ^= byte;
        for (int bit = 0; bit < 8; bit++) png->crc = png->crc >> 1 ^ (png->crc & 1 ? 0xedb88320 : 0);
    }
}

static void put_image_byte(Png *png, uint8_t byte) {
    put_big_endian(png, byte, 1);
    png->sum = (png->sum + byte) % 65521;
    png->sum_of_sums = (png->sum_of_sums + png->sum) % 65521;
}

static void begin_chunk(Png *png, const char *type, uint32_t length) {
    put_big_endian(png, length, 4);
    png->crc = 0xffffffff;
    while (*type) put_big_endian(png, *type++, 1);
}

static void end_chunk(Png *png) {
    put_big_endian(png, ~png->crc, 4);
}

// The rows run from the bottom up, as OpenGL gives them. Each becomes one uncompressed deflate block.
static bool write_png(const char *path, const void *pixels, int width, int height) {
    Png png = {.file = fopen(path, "wb"), .sum = 1};
    if (!png.file) return false;
    fputs("\x89PNG\r\n\x1a\n", png.file);
    begin_chunk(&png, "IHDR", 13);
    put_big_endian(&png, width, 4);
    put_big_endian(&png, height, 4);
    put_big_endian(&png, 0x0802, 2); // 8-bit RGB
    put_big_endian(&png, 0, 3);
    end_chunk(&png);

    uint16_t block = 1 + 3 * width;
    begin_chunk(&png, "IDAT", 2 + height * (5 + block) + 4);
    put_big_endian(&png, 0x7801, 2); // the zlib header
    for (int y = height - 1; y >= 0; y--) {
        put_big_endian(&png, y == 0, 1); // whether this block is the last
        put_big_endian(&png, __builtin_bswap16(block), 2);
        put_big_endian(&png, __builtin_bswap16(~block), 2);
        put_image_byte(&png, 0); // no filter
        for (int i = 0; i < 3 * width; i++) put_image_byte(&png, ((const uint8_t *)pixels)[3 * width * y + i]);
    }
    put_big_endian(&png, png.sum_of_sums << 16 | png.sum, 4);
    end_chunk(&png);

    begin_chunk(&png, "IEND", 0);
    end_chunk(&png);
    return !(ferror(png.file) | fclose(png.file));
}
