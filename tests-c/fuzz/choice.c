// Learns calls that each command accepts, and chooses each step of a sequence by varying them.
#include "fuzz.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

enum { TRIES = 6000, FAVOURITES = 24 };

Accepted *accepted;

const Command *named(const char *name) {
    for (int i = 0; i < command_count; i++)
        if (!strcmp(commands[i].name, name)) return &commands[i];
    errx(2, "there is no %s", name);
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
static void learn(const Command *command, GLuint bound) {
    Accepted *known = &accepted[command - commands];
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
        if (!strcmp(command->name, "glBeginConditionalRender")) glEndConditionalRender();
        if (!strcmp(command->name, "glBeginTransformFeedback")) glEndTransformFeedback();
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

// Chance never makes a compressed image's format, sides and size in bytes agree, nor finds the other calls here.
static void learn_examples(void) {
    enum { DXT1 = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, DXT5 = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT };
    enum { RGTC = GL_COMPRESSED_SIGNED_RG_RGTC2, ASTC = GL_COMPRESSED_RGBA_ASTC_8x5_KHR };
    enum { BPTC = GL_COMPRESSED_RGBA_BPTC_UNORM };
    const Call examples[] = {
        {named("glCompressedTexImage2D"), {{GL_TEXTURE_2D}, {0}, {DXT1}, {8}, {7}, {0}, {32}, {1}}},
        {named("glCompressedTexImage3D"), {{GL_TEXTURE_2D_ARRAY}, {0}, {DXT5}, {4}, {4}, {2}, {0}, {32}, {1}}},
        {named("glCompressedTexSubImage2D"), {{GL_TEXTURE_2D}, {0}, {4}, {0}, {8}, {4}, {DXT5}, {32}, {1}}},
        {named("glCompressedTextureSubImage2D"), {{COMPRESSED}, {0}, {4}, {0}, {8}, {4}, {DXT5}, {32}, {1}}},
        {named("glCompressedTexSubImage2D"), {{GL_TEXTURE_2D}, {0}, {4}, {8}, {4}, {4}, {RGTC}, {16}, {1}}},
        {named("glCompressedTexImage2D"), {{GL_TEXTURE_2D}, {0}, {RGTC}, {5}, {3}, {0}, {32}, {1}}},
        {named("glCompressedTexImage2D"), {{GL_TEXTURE_2D}, {0}, {ASTC}, {20}, {9}, {0}, {96}, {2}}},
        {named("glGetMultisamplefv"), {{GL_SAMPLE_POSITION}, {3}, {1}}},
        {named("glClearBufferfi"), {{GL_DEPTH_STENCIL}, {0}, {.real = 0.5}, {1}}},
        {named("glCopyImageSubData"),
         {{MULTISAMPLED},
          {GL_TEXTURE_2D_MULTISAMPLE},
          {0},
          {0},
          {0},
          {0},
          {MULTISAMPLED},
          {GL_TEXTURE_2D_MULTISAMPLE},
          {0},
          {8},
          {8},
          {0},
          {4},
          {4},
          {1}}},
        {named("glCompressedTextureSubImage2D"), {{IN_BPTC}, {0}, {4}, {0}, {8}, {4}, {BPTC}, {32}, {1}}},
        {named("glCompressedTexImage2D"), {{GL_TEXTURE_2D}, {0}, {GL_COMPRESSED_RGB8_ETC2}, {8}, {7}, {0}, {32}, {1}}},
        {named("glTextureView"), {{SPARE_TEXTURE}, {GL_TEXTURE_1D_ARRAY}, {STRIP_VIEW}, {GL_R32F}, {1}, {1}, {0}, {1}}},
        {named("glTextureView"), {{SPARE_TEXTURE + 1}, {GL_TEXTURE_2D}, {CUBES_VIEW}, {GL_RGBA8}, {0}, {2}, {7}, {1}}},
        {named("glTextureView"), {{SPARE_TEXTURE + 2}, {GL_TEXTURE_2D_ARRAY}, {IN_BPTC}, {BPTC}, {1}, {1}, {0}, {1}}},
        {named("glUniformSubroutinesuiv"), {{GL_VERTEX_SHADER}, {2}, {1}}},
        {named("glPauseTransformFeedback"), {{0}}},
        {named("glResumeTransformFeedback"), {{0}}},
        {named("glEndTransformFeedback"), {{0}}},
        {named("glEndConditionalRender"), {{0}}},
    };
    for (size_t i = 0; i < COUNT(examples); i++) {
        Accepted *known = &accepted[examples[i].command - commands];
        known->calls[known->count++] = examples[i];
    }
}

void learn_accepted_calls(void) {
    accepted = calloc(command_count, sizeof *accepted);
    learn_examples();
    with_4_5 = true;
    for (int i = 0; i < command_count; i++) {
        // Between them these programs have every kind of uniform.
        static const GLuint bound[] = {0, 1, 6, WITH_DOUBLES, WITH_BARRIER};
        int examples = accepted[i].count;
        for (size_t j = 0; j < COUNT(bound) && accepted[i].count <= examples; j++) learn(&commands[i], bound[j]);
    }
}

// Each sequence dwells on a few commands, so that they meet each other's effects, and on those that use the state.
static const Command *choose_command(Random *random, uint64_t seed) {
    // clang-format off
    static const char *const STAPLES[] = {
        "glTexSubImage1D", "glTextureSubImage1D", "glCopyTexSubImage1D", "glTexImage1D", "glBindTexture",
        "glTexParameteri", "glTexEnvi", "glPixelStorei", "glPixelTransferf", "glBindBuffer", "glMapNamedBuffer",
        "glEnable", "glEnable", "glEnable", "glEnable", "glPushAttrib", "glPopAttrib", "glNewList", "glCallList",
        "glBegin", "glBegin", "glEnableClientState", "glVertexPointer", "glDrawArrays", "glDrawElements",
        "glUseProgram", "glUniform1i", "glUniform4fv", "glVertexAttribPointer", "glEnableVertexAttribArray",
        "glDrawArraysInstanced", "glDrawElementsInstancedBaseVertex", "glBindBufferRange", "glBindFramebuffer",
        "glBeginTransformFeedback", "glEndTransformFeedback", "glUniform4iv", "glBindSampler",
    };
    // clang-format on
    static const Command *staples[COUNT(STAPLES)];
    int index = below(random, COUNT(STAPLES));
    Random favourite = seed * FAVOURITES + below(random, FAVOURITES);
    switch (below(random, 3)) {
    case 0: return staples[index] = staples[index] ?: named(STAPLES[index]);
    case 1: return &commands[below(&favourite, command_count)];
    default: return &commands[below(random, command_count)];
    }
}

// Chance seldom gives a draw enough vertices in a mode that the geometry shader and transform feedback take.
static Call likely_draw(Random *random) {
    static const char *const DRAWS[] = {"glDrawArraysInstanced", "glDrawElementsInstancedBaseVertex"};
    static const GLenum MODES[] = {GL_POINTS, GL_LINE_STRIP_ADJACENCY, GL_TRIANGLE_STRIP};
    bool is_indexed = below(random, 2);
    Call call = accepted_call(random, named(DRAWS[is_indexed]));
    call.values[0].whole = MODES[below(random, COUNT(MODES))];
    call.values[is_indexed ? 1 : 2].whole = 4 + below(random, 20);
    return below(random, 4) ? call : varied(random, call, false);
}

// The mode that the stages in use take, if they are among those of OpenGL 4.5.
static GLenum fitting_mode(void) {
    GLint program = 0, pipeline = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glGetIntegerv(GL_PROGRAM_PIPELINE_BINDING, &pipeline);
    bool has_patches = program ? program >= WITH_CONTROL && program <= WITH_ISOLINES : pipeline & 1;
    return has_patches ? GL_PATCHES : GL_TRIANGLES;
}

// Nor does it often put the later stages in use and then give them work.
static Call likely_later_call(Random *random) {
    // clang-format off
    static const char *const NAMES[] = {
        "glDispatchCompute", "glDispatchCompute", "glDispatchComputeIndirect", "glDrawArrays", "glDrawArrays",
        "glDrawElementsInstancedBaseVertexBaseInstance", "glDrawArraysIndirect", "glMultiDrawArraysIndirect",
        "glMultiDrawElementsIndirect", "glDrawTransformFeedback", "glUseProgram", "glUseProgram", "glUseProgram",
        "glBindProgramPipeline", "glUseProgramStages", "glBindImageTexture", "glTextureView", "glProgramBinary",
        "glPatchParameteri", "glPatchParameterfv", "glUniformSubroutinesuiv", "glUniform4iv", "glMemoryBarrier",
        "glEndTransformFeedback", "glBindBuffer",
    };
    // clang-format on
    const char *name = NAMES[below(random, COUNT(NAMES))];
    Call call = accepted_call(random, named(name));
    if (strstr(name, "Draw")) call.values[0].whole = fitting_mode();
    if (!strcmp(name, "glDrawArrays")) call.values[2].whole = 3 + below(random, 40);
    if (!strcmp(name, "glUseProgram")) call.values[0].whole = below(random, 3) ? some_program(random) : 0;
    if (!strcmp(name, "glBindProgramPipeline")) call.values[0].whole = 1 + below(random, PIPELINES);
    if (!strcmp(name, "glBindBuffer")) call = (Call){call.command, {{GL_ELEMENT_ARRAY_BUFFER}, {SMALL_WORDS}}};
    if (!strcmp(name, "glUniform4iv")) call.values[0].whole = 0, call.values[1].whole = 1;
    return below(random, 4) ? call : varied(random, call, below(random, 2));
}

Call choose_call(Random *random, uint64_t seed, bool in_primitive, bool in_list) {
    static const char *const VERTEX_CALLS[] = {
        "glVertex2f", "glVertex2f", "glVertex2f", "glVertex3f",   "glNormal3f",       "glVertex3f", "glVertex3f",
        "glVertex3f", "glVertex4f", "glColor4f",  "glTexCoord4f", "glVertexAttrib4f", "glEnd"};
    if (with_4_5 && !in_primitive && !below(random, 4)) return likely_later_call(random);
    if (seed % 2 && !in_primitive && !below(random, 8)) return likely_draw(random);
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
