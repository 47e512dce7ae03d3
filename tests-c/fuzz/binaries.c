// The bytes that glProgramBinary is given: the binary of a program, often damaged. src/glsl/recipe.rs has their layout.
#include "fuzz.h"

#include <string.h>

// Without this, no damage would get past the checksum to the decoder and the linker.
static void mend_checksum(GLubyte *binary, size_t body, size_t length) {
    uint32_t sum = 0x811c9dc5;
    for (size_t at = body; at < length; at++) sum = (sum ^ binary[at]) * 0x01000193;
    memcpy(binary + body - sizeof sum, &sum, sizeof sum);
}

static void damage(GLubyte *body, int length, Random *random) {
    enum { HEAD = 16, TAIL = 64 }; // most counts and locations lie in these, and the text between them
    static const Parameter WORD = {.meaning = WHOLE, .size = 4};
    int last = length - WORD.size;
    int places[] = {4 * below(random, HEAD / 4), last - below(random, TAIL), below(random, length)};
    int at = places[below(random, COUNT(places))];
    if (at < 0 || at > last) return;
    Value word = random_value(random, &WORD, below(random, 2));
    memcpy(body + at, &word, below(random, 2) ? WORD.size : 1);
}

GLsizei fill_binary(void *room, GLenum *format, Random random) {
    bool tame = random & 1;
    GLsizei length = 0;
    glGetProgramBinary(some_program(&random), 1 << 20, &length, format, room);
    glGetError();
    if (!length || (tame && below(&random, 2))) return length;
    int body = *(uint32_t *)room + 2 * sizeof(uint32_t);
    for (int count = 1 + below(&random, 2); count; count--) damage((GLubyte *)room + body, length - body, &random);
    if (!below(&random, 8)) length = below(&random, length + 9);
    if (below(&random, 8)) mend_checksum(room, body, length);
    return length;
}
