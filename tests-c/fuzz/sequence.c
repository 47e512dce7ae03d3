// Runs a sequence of calls and judges it. A step depends only on the seed, its number and the GL state, so leaving out
// the refused calls must end in the same state, and repeating the sequence must leave no more memory allocated.
#include "../support/heap.h"
#include "fuzz.h"

#include <err.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

enum { SECONDS_FOR_A_CALL = 60 };

static atomic_long live_blocks;

void heap_changed(int blocks) {
    live_blocks += blocks;
}

// Time stands still for the library, or else timer queries would differ from run to run.
int clock_gettime(clockid_t clock, struct timespec *time) {
    (void)clock;
    *time = (struct timespec){.tv_sec = 1};
    return 0;
}

static bool is_query(const Command *command) {
    // Addresses differ from run to run.
    if (strstr(command->name, "Pointer") || strstr(command->name, "String")) return false;
    return !strncmp(command->name, "glGet", 5) || !strncmp(command->name, "glIs", 4) ||
           !strcmp(command->name, "glReadPixels");
}

// The answer to every query that is known to work, then all of the plain state, texels, buffers and pixels.
static uint64_t digest_state(int width, int height) {
    glEnd();
    glEndList();
    while (glGetDebugMessageLog(100, 0, NULL, NULL, NULL, NULL, NULL, NULL)) continue;
    observe_state();
    uint64_t digest = 0;
    for (int i = 0; i < command_count; i++)
        for (int j = 0; j < accepted[i].count && j < 40 && is_query(&commands[i]); j++)
            digest = digest * 31 + perform(accepted[i].calls[j]);
    for (int i = 0; i < any_enums.count; i++) {
        GLdouble values[64] = {0};
        glGetDoublev(any_enums.members[i].value, values);
        digest = digest_bytes(digest, values, 16 * sizeof *values);
    }
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    static const GLenum pack_modes[] = {GL_PACK_ROW_LENGTH, GL_PACK_IMAGE_HEIGHT, GL_PACK_SKIP_PIXELS,
                                        GL_PACK_SKIP_ROWS, GL_PACK_SKIP_IMAGES};
    for (size_t i = 0; i < COUNT(pack_modes); i++) glPixelStorei(pack_modes[i], 0);
    static GLubyte memory[1 << 19];
    for (GLuint name = 1; name <= OBJECTS; name++) {
        glGetTextureImage(name, 0, GL_RGBA, GL_FLOAT, 1 << 15, memset(memory, 0, 1 << 15));
        digest = digest_bytes(digest, memory, 1 << 15);
        glGetNamedBufferSubData(name, 0, 1 << (name + 5), memset(memory, 0, 1 << 15));
        digest = digest_bytes(digest, memory, 1 << (name + 5));
    }
    for (GLuint name = STORED_STRIP; name <= STORED_LAYERS; name++) {
        GLenum format = name == STORED_STRIP ? GL_RGBA : GL_RED_INTEGER;
        glGetTextureImage(name, 0, format, GL_UNSIGNED_INT, 1 << 12, memset(memory, 0, 1 << 12));
        digest = digest_bytes(digest, memory, 1 << 12);
    }
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, memset(memory, 0, sizeof memory));
    return digest_bytes(digest, memory, 4 * width * height);
}

// Each of these does several things, and goes on past one that is refused.
static bool may_fail_in_part(const Command *command) {
    static const char *const PARTS[] = {"glCallList",          "glBindBuffers",  "glBindTextures",
                                        "glBindImageTextures", "glBindSamplers", "VertexBuffers"};
    for (size_t i = 0; i < COUNT(PARTS); i++)
        if (strstr(command->name, PARTS[i])) return true;
    return false;
}

typedef struct {
    uint64_t digest;
    bool may_vary; // memory may run out at another call in another run, and the stores of threads may race
    Sequence without_refused;
} Outcome;

static Outcome run(const Sequence *sequence) {
    static const int contexts[][3] = {{4, 6, STRANDGL_CORE_PROFILE},
                                      {1, 1, 0},
                                      {2, 1, 0},
                                      {3, 3, STRANDGL_CORE_PROFILE | STRANDGL_ALL_EXTENSIONS},
                                      {3, 3, 0},
                                      {1, 5, STRANDGL_ALL_EXTENSIONS},
                                      {4, 6, STRANDGL_DEBUG_CONTEXT | STRANDGL_SINGLE_BUFFERED},
                                      {4, 6, STRANDGL_ALL_EXTENSIONS}};
    const int *kind = contexts[sequence->seed % 13 < COUNT(contexts) ? sequence->seed % 13 : COUNT(contexts) - 1];
    int width = sequence->seed % 8 ? 40 : 333, height = sequence->seed % 8 ? 24 : 200;
    bool bound = sequence->seed % 3 == 0;
    with_4_5 = kind[0] == 4 && sequence->seed % 7 < 4;
    bool stores_race = with_4_5 && sequence->seed % 7 == 0;
    if (with_4_5 && !stores_race) setenv("STRANDGL_THREADS", "1", true);
    if (print_calls)
        printf("    // version %d.%d, flags %d, %d by %d, after make_objects()%s%s\n", kind[0], kind[1], kind[2], width,
               height, with_4_5 ? " and those of 4.5" : "", bound ? " and bind_objects()" : "");
    StrandglContext *context = open_context(kind[0], kind[1], kind[2], width, height, bound);
    if (sequence->seed % 5 < 3) enable_drawing(sequence->seed);
    Outcome outcome = {.may_vary = stores_race, .without_refused = *sequence};
    GLint list = 0;
    for (int step = 0; step < STEPS; step++) {
        if (sequence->left_out[step]) continue;
        glGetIntegerv(GL_LIST_INDEX, &list);
        bool in_primitive = observe_state();
        Random random = sequence->seed * STEPS + step;
        Call call = choose_call(&random, sequence->seed, in_primitive, list);
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = SECONDS_FOR_A_CALL}, NULL);
        perform(call);
        GLenum error = glGetError();
        outcome.may_vary |= error == GL_OUT_OF_MEMORY;
        // In a primitive the error may be an earlier call's. In a list, a call can fail and still have effects.
        if (error && !in_primitive && !list && !may_fail_in_part(call.command))
            outcome.without_refused.left_out[step] = true;
        if (error && print_calls) printf("        // error %#x\n", error);
    }
    print_calls = false;
    outcome.digest = digest_state(width, height);
    close_context(context);
    return outcome;
}

void check_sequence(const Sequence *sequence) {
    Outcome first = run(sequence), pruned = run(&first.without_refused);
    long blocks = live_blocks;
    Outcome again = run(sequence);
    // A worker thread may set itself up in any run, but a leak shows in every one.
    for (int more = 0; live_blocks > blocks; more++) {
        if (more == 5) errx(1, "each run leaks %ld blocks", live_blocks - blocks);
        blocks = live_blocks;
        run(sequence);
    }
    if (first.may_vary || pruned.may_vary || again.may_vary) return;
    if (again.digest != first.digest) errx(1, "the same calls gave another result");
    if (pruned.digest != first.digest) errx(1, "a refused call changed the state");
}
