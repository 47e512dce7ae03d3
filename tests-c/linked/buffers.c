// Buffer objects as the source of uploads and the destination of readbacks.
#include "../support/strips.h"

#include <string.h>

UPLOAD_TEST(pixels_is_an_offset_while_a_buffer_is_bound) {
    new_strip(4);
    GLuint buffer = new_unpack_buffer(12, to_bytes(COLORS(RED, GREEN, BLUE)));
    EXPECT_EQUAL(integer(GL_PIXEL_UNPACK_BUFFER_BINDING), buffer);
    upload(0, 0, 2, RGBA_BYTES, OFFSET(4));
    upload(0, 2, 1, RGBA_BYTES, NULL);
    glDeleteBuffers(1, &buffer);
    EXPECT_EQUAL(integer(GL_PIXEL_UNPACK_BUFFER_BINDING), 0);
    upload(0, 3, 1, PIXELS(WHITE));
    EXPECT_TEXELS(GREEN, BLUE, RED, WHITE);
}

UPLOAD_TEST(the_buffer_is_read_during_the_call) {
    new_strip(2);
    new_unpack_buffer(4, to_bytes(COLORS(RED)));
    upload(0, 0, 1, RGBA_BYTES, NULL);
    glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 1, 2, "\x12\x34");
    upload(0, 1, 1, RGBA_BYTES, NULL);
    EXPECT_TEXELS(RED, 0xff1234ff);
}

UPLOAD_TEST(what_is_written_through_a_map_arrives) {
    new_strip(2);
    new_unpack_buffer(8, to_bytes(COLORS(RED, RED)));
    memcpy(glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 4, 4, GL_MAP_WRITE_BIT), to_bytes(COLORS(BLUE)), 4);
    EXPECT_REFUSED(GL_INVALID_OPERATION, upload(0, 0, 1, RGBA_BYTES, NULL));
    EXPECT(glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER));
    upload(0, 0, 2, RGBA_BYTES, NULL);
    EXPECT_TEXELS(RED, BLUE);
}

UPLOAD_TEST(a_persistent_map_may_stay) {
    const GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    new_strip(2);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glBufferStorage(GL_PIXEL_UNPACK_BUFFER, 4, NULL, flags);
    void *memory = glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 0, 4, flags);
    for (int i = 0; i < 2; i++) {
        memcpy(memory, to_bytes(COLORS(i ? GREEN : RED)), 4);
        upload(0, i, 1, RGBA_BYTES, NULL);
    }
    EXPECT_TEXELS(RED, GREEN);
    EXPECT_ERROR(GL_INVALID_OPERATION, glBufferData(GL_PIXEL_UNPACK_BUFFER, 8, NULL, GL_STATIC_DRAW));
}

TEST(a_pack_buffer_takes_texels_and_pixels) {
    new_strip(1);
    PAINT(0, 0, 0x01020304);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 10, "abcdefghij", GL_STREAM_READ);
    glGetTexImage(GL_TEXTURE_1D, 0, RGBA_BYTES, OFFSET(1));
    glReadPixels(0, 0, 1, 1, RGBA_BYTES, OFFSET(6));
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetTexImage(GL_TEXTURE_1D, 0, RGBA_BYTES, OFFSET(7)));
    EXPECT_VALUES(glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY), GLubyte, 'a', 0x11, 0x22, 0x33, 0x44, 'f', 1, 2, 3,
                  4);
    EXPECT_ERROR(GL_INVALID_OPERATION, glGetTexImage(GL_TEXTURE_1D, 0, RGBA_BYTES, NULL));
}

TEST(ranges_outside_a_buffer_are_refused) {
    new_unpack_buffer(4, "abcd");
    EXPECT_ERROR(GL_INVALID_VALUE, glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 2, 3, "xyz"));
    EXPECT_ERROR(GL_INVALID_VALUE, glBufferSubData(GL_PIXEL_UNPACK_BUFFER, INTPTR_MAX, 2, "xy"));
    EXPECT_ERROR(GL_INVALID_VALUE, glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 1, 4, GL_MAP_READ_BIT));
    EXPECT_ERROR(GL_INVALID_VALUE, glBufferData(GL_PIXEL_UNPACK_BUFFER, -1, NULL, GL_STATIC_DRAW));
    char contents[4];
    glGetBufferSubData(GL_PIXEL_UNPACK_BUFFER, 0, 4, contents);
    EXPECT_VALUES(contents, char, 'a', 'b', 'c', 'd');
}

TEST(a_missing_buffer_is_a_bad_value_only_to_a_clear) {
    EXPECT_ERROR(GL_INVALID_VALUE, glClearBufferData(GL_COPY_READ_BUFFER, GL_R8, GL_RED, GL_UNSIGNED_BYTE, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glClearNamedBufferData(0, GL_R8, GL_RED, GL_UNSIGNED_BYTE, NULL));
    EXPECT_ERROR(GL_INVALID_OPERATION, glBufferStorage(GL_COPY_READ_BUFFER, 0, NULL, 0));
}
