// Keeps the work of indirect commands modest. Their counts lie in buffers, which other calls fill with anything.
#include "fuzz.h"

#include <string.h>

enum { MOST_VERTICES = 300, MOST_INSTANCES = 6, MOST_GROUPS = 250, WATCHED_BINDINGS = 8 };

// Leaves the words alone if the buffer lacks them, in which case the command is refused too.
static void read_words(GLenum target, intptr_t offset, GLuint *words, int count) {
    glGetBufferSubData(target, offset, count * sizeof *words, words);
    glGetError();
}

// One draw of a command could then raise the counts of the next.
static bool is_written_by_draws(GLint buffer) {
    static const GLenum BINDINGS[] = {GL_SHADER_STORAGE_BUFFER_BINDING, GL_ATOMIC_COUNTER_BUFFER_BINDING,
                                      GL_TRANSFORM_FEEDBACK_BUFFER_BINDING};
    GLint bound = 0;
    glGetTextureLevelParameteriv(IN_A_BUFFER, 0, GL_TEXTURE_BUFFER_DATA_STORE_BINDING, &bound);
    for (size_t i = 0; i < COUNT(BINDINGS) * WATCHED_BINDINGS && bound != buffer; i++)
        glGetIntegeri_v(BINDINGS[i / WATCHED_BINDINGS], i % WATCHED_BINDINGS, &bound);
    glGetError();
    return bound == buffer;
}

bool are_draws_modest(GLint buffer, intptr_t offset, int draws, int stride) {
    if (offset < 0 || offset > INT32_MAX) return true; // no buffer is that long
    if (draws > 1 && is_written_by_draws(buffer)) return false;
    for (int i = 0; i < draws; i++) {
        GLuint counts[2] = {0};
        read_words(GL_DRAW_INDIRECT_BUFFER, offset + (intptr_t)i * stride, counts, COUNT(counts));
        if (counts[0] > MOST_VERTICES || counts[1] > MOST_INSTANCES) return false;
    }
    return true;
}

bool is_dispatch_modest(intptr_t offset) {
    GLuint counts[3] = {0};
    read_words(GL_DISPATCH_INDIRECT_BUFFER, offset, counts, COUNT(counts));
    bool is_over_limit = (counts[0] | counts[1] | counts[2]) > MAX_GROUP_COUNT;
    return is_over_limit || (uint64_t)counts[0] * counts[1] * counts[2] <= MOST_GROUPS;
}

void fill_draws(void *room, int draws, int stride, Random random) {
    static const Parameter WORD = {.meaning = WHOLE, .size = 4};
    for (int i = 0; i < draws; i++) fill_array((char *)room + i * stride, 5 * WORD.size, &WORD, random + 2 * i);
    // The counts come last, since commands overlap if the stride is short.
    for (int i = 0; i < draws; i++) {
        GLuint counts[2] = {below(&random, stride < 8 ? MOST_INSTANCES : 30), below(&random, MOST_INSTANCES)};
        memcpy((char *)room + i * stride, counts, sizeof counts);
    }
}
