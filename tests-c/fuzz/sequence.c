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

enum { MOST_ACCEPTED = 200, TRIES = 6000, FAVOURITES = 24, SECONDS_FOR_A_CALL = 60 };

static atomic_long live_blocks;

void heap_changed(int blocks) {
    live_blocks += blocks;
}

// For each command, calls that it took with no error.
static struct {
    int count;
    Call calls[MOST_ACCEPTED];
} *accepted;

static const Command *named(const char *name) {
    for (int i = 0; i < command_count; i++)
        if (!strcmp(commands[i].name, name)) return &commands[i];
    errx(2, "there is no %s", name);
}

static void make_objects(void) {
    static const GLenum targets[OBJECTS] = {GL_TEXTURE_1D,        GL_TEXTURE_2D,       GL_TEXTURE_3D,
                                            GL_TEXTURE_CUBE_MAP,  GL_TEXTURE_1D_ARRAY, GL_TEXTURE_2D_ARRAY,
                                            GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D};
    static GLfloat values[16 * 16 * 4 * 4];
    fill_pixels(values, sizeof values, GL_FLOAT, true, 1);
    GLuint names[OBJECTS];
    glGenTextures(OBJECTS, names);
    glGenBuffers(OBJECTS, names);
    glGenFramebuffers(OBJECTS / 2, names);
    glGenRenderbuffers(OBJECTS / 2, names);
    for (GLuint name = 1; name <= OBJECTS; name++) {
        GLenum target = targets[name - 1];
        glBindTexture(target, name);
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        // Of these, only the calls that suit the target succeed.
        glTexImage1D(target, 0, GL_RGBA8, name == 1 ? 18 : 64, name == 1, GL_RGBA, GL_FLOAT, values);
        glTexImage3D(target, 0, GL_RGBA16, 16, 16, 4, 0, GL_RGBA, GL_FLOAT, values);
        for (int face = 0; face < (target == GL_TEXTURE_CUBE_MAP ? 6 : 1); face++)
            glTexImage2D(target == GL_TEXTURE_CUBE_MAP ? (GLenum)GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : target, 0,
                         GL_RGBA8, 16, 16, 0, GL_RGBA, GL_FLOAT, values);
        glGenerateMipmap(target);
        glBindBuffer(GL_ARRAY_BUFFER, name);
        glBufferData(GL_ARRAY_BUFFER, 1 << (name + 5), values, GL_DYNAMIC_DRAW);
        glBindRenderbuffer(GL_RENDERBUFFER, name);
        glRenderbufferStorage(GL_RENDERBUFFER, name % 2 ? GL_DEPTH24_STENCIL8 : GL_RGBA16F, 16, 16);
        glBindFramebuffer(GL_FRAMEBUFFER, name);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 2, 0);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, name % 2);
    }
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glGetError();
}

// Many commands refuse everything until there is an object for them to work on.
static void bind_objects(void) {
    static const GLenum targets[] = {GL_ARRAY_BUFFER,      GL_PIXEL_UNPACK_BUFFER, GL_ELEMENT_ARRAY_BUFFER,
                                     GL_PIXEL_PACK_BUFFER, GL_COPY_READ_BUFFER,    GL_COPY_WRITE_BUFFER};
    for (size_t i = 0; i < COUNT(targets); i++) glBindBuffer(targets[i], OBJECTS - i);
    glMapNamedBufferRange(1, 0, 32, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    perform((Call){named("glFenceSync"), {{GL_SYNC_GPU_COMMANDS_COMPLETE}}});
    glGetError();
}

static StrandglContext *open_context(int major, int minor, unsigned flags, int width, int height, bool bound) {
    StrandglContext *context = strandglCreateContext(major, minor, flags, width, height, NULL, NULL);
    if (!context || !strandglMakeCurrent(context)) errx(2, "no context");
    forget_state();
    make_objects();
    if (bound) bind_objects();
    observe_state();
    return context;
}

static void close_context(StrandglContext *context) {
    strandglMakeCurrent(NULL);
    strandglDestroyContext(context);
}

static Call varied(Random *random, Call call, bool tame) {
    if (call.command->count) {
        int index = below(random, call.command->count);
        call.values[index] = random_value(random, &call.command->parameters[index], tame);
    }
    return call;
}

static Call accepted_call(Random *random, const Command *command) {
    int count = accepted[command - commands].count;
    return count ? accepted[command - commands].calls[below(random, count)] : random_call(random, command, true);
}

// Once a command has taken one call, varying that finds others far sooner than chance does.
static void learn(const Command *command, bool bound) {
    __typeof__(accepted) known = &accepted[command - commands];
    Random random = command - commands;
    StrandglContext *context = open_context(4, 6, STRANDGL_ALL_EXTENSIONS, 40, 24, bound);
    // With many parameters, go on past a full list, so that it drifts away from the first finds.
    int wanted = command->count > 2 ? 4 * MOST_ACCEPTED : MOST_ACCEPTED;
    for (int try = 0, last_find = 0; wanted; try++) {
        if (try - last_find > (known->count ? TRIES / 20 : TRIES)) break;
        Call call =
            try % 2 ? varied(&random, accepted_call(&random, command), true) : random_call(&random, command, true);
        perform(call);
        if (!strcmp(command->name, "glBegin")) glEnd();
        if (!strcmp(command->name, "glNewList")) glEndList();
        if (glGetError()) continue;
        observe_state();
        bool is_new = true;
        for (int i = 0; is_new && i < known->count; i++) is_new = memcmp(&known->calls[i], &call, sizeof call);
        if (!is_new) continue;
        known->calls[known->count < MOST_ACCEPTED ? known->count++ : below(&random, MOST_ACCEPTED)] = call;
        last_find = try, wanted--;
    }
    close_context(context);
}

void learn_accepted_calls(void) {
    accepted = calloc(command_count, sizeof *accepted);
    for (int i = 0; i < command_count; i++) {
        learn(&commands[i], false);
        if (!accepted[i].count) learn(&commands[i], true);
    }
}

// Each sequence dwells on a few commands, so that they meet each other's effects, and on those that use the state.
static const Command *choose_command(Random *random, uint64_t seed) {
    static const char *const STAPLES[] = {"glTexSubImage1D",
                                          "glTextureSubImage1D",
                                          "glCopyTexSubImage1D",
                                          "glTexImage1D",
                                          "glBindTexture",
                                          "glTexParameteri",
                                          "glTexEnvi",
                                          "glPixelStorei",
                                          "glPixelTransferf",
                                          "glBindBuffer",
                                          "glEnable",
                                          "glEnable",
                                          "glEnable",
                                          "glEnable",
                                          "glBegin",
                                          "glBegin",
                                          "glNewList",
                                          "glCallList",
                                          "glEnableClientState",
                                          "glVertexPointer",
                                          "glDrawArrays",
                                          "glDrawElements",
                                          "glMapNamedBuffer",
                                          "glPushAttrib",
                                          "glPopAttrib"};
    static const Command *staples[COUNT(STAPLES)];
    int index = below(random, COUNT(STAPLES));
    Random favourite = seed * FAVOURITES + below(random, FAVOURITES);
    switch (below(random, 3)) {
    case 0: return staples[index] = staples[index] ?: named(STAPLES[index]);
    case 1: return &commands[below(&favourite, command_count)];
    default: return &commands[below(random, command_count)];
    }
}

static Call choose_call(Random *random, uint64_t seed, bool in_primitive, bool in_list) {
    static const char *const VERTEX_CALLS[] = {"glVertex2f", "glVertex2f", "glVertex2f",   "glVertex3f",
                                               "glNormal3f", "glVertex3f", "glVertex3f",   "glVertex3f",
                                               "glVertex4f", "glColor4f",  "glTexCoord4f", "glEnd"};
    const Command *command = choose_command(random, seed);
    if (in_primitive && below(random, 8)) command = named(VERTEX_CALLS[below(random, COUNT(VERTEX_CALLS))]);
    if (in_list && !below(random, 10)) command = named("glEndList");
    switch (below(random, 8)) {
    case 0: return random_call(random, command, false);
    case 1: return varied(random, varied(random, accepted_call(random, command), false), false);
    case 2: return varied(random, accepted_call(random, command), false);
    case 3: return varied(random, accepted_call(random, command), true);
    default: return accepted_call(random, command);
    }
}

static bool is_query(const Command *command) {
    // Addresses differ from run to run.
    if (strstr(command->name, "Pointer") || strstr(command->name, "String")) return false;
    return !strncmp(command->name, "glGet", 5) || !strncmp(command->name, "glIs", 4) ||
           !strcmp(command->name, "glReadPixels");
}

// The answer to every query that is known to work, then all of the plain state, texels and pixels.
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
    }
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, memset(memory, 0, sizeof memory));
    return digest_bytes(digest, memory, 4 * width * height);
}

// Chance alone seldom leaves an array and a texture ready for a draw.
static void enable_drawing(Random random) {
    static const GLenum targets[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP,
                                     GL_TEXTURE_RECTANGLE};
    perform((Call){named("glEnable"), {{targets[below(&random, COUNT(targets))]}}});
    perform((Call){named("glEnableClientState"), {{GL_VERTEX_ARRAY}}});
    perform((Call){named("glVertexPointer"), {{2 + below(&random, 3)}, {GL_FLOAT}, {0}, {next_random(&random) | 1}}});
}

typedef struct {
    uint64_t digest;
    bool ran_out_of_memory; // which may happen at another call in another run
    Sequence without_refused;
} Outcome;

static Outcome run(const Sequence *sequence) {
    static const int contexts[][3] = {{4, 6, STRANDGL_CORE_PROFILE},
                                      {1, 1, 0},
                                      {1, 5, STRANDGL_ALL_EXTENSIONS},
                                      {4, 6, STRANDGL_DEBUG_CONTEXT | STRANDGL_SINGLE_BUFFERED},
                                      {4, 6, STRANDGL_ALL_EXTENSIONS}};
    const int *kind = contexts[sequence->seed % 11 < COUNT(contexts) ? sequence->seed % 11 : COUNT(contexts) - 1];
    int width = sequence->seed % 8 ? 40 : 333, height = sequence->seed % 8 ? 24 : 200;
    bool bound = sequence->seed % 3 == 0;
    if (print_calls)
        printf("    // version %d.%d, flags %d, %d by %d, after make_objects()%s\n", kind[0], kind[1], kind[2], width,
               height, bound ? " and bind_objects()" : "");
    StrandglContext *context = open_context(kind[0], kind[1], kind[2], width, height, bound);
    if (sequence->seed % 5 < 3) enable_drawing(sequence->seed);
    Outcome outcome = {.without_refused = *sequence};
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
        outcome.ran_out_of_memory |= error == GL_OUT_OF_MEMORY;
        // In a primitive the error may be an earlier call's. In or from a list, a call can fail and still have effects.
        if (error && !in_primitive && !list && strncmp(call.command->name, "glCallList", 10))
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
    if (first.ran_out_of_memory || pruned.ran_out_of_memory || again.ran_out_of_memory) return;
    if (again.digest != first.digest) errx(1, "the same calls gave another result");
    if (pruned.digest != first.digest) errx(1, "a refused call changed the state");
}
