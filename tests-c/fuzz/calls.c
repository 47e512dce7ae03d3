// Makes calls whose pointers are valid however hostile the other arguments, so that every crash is the library's.
#include "fuzz.h"

#include <err.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

// Each parameter has a slot to read and one to write. The data that follows them is shared by images and vertex arrays,
// and is so long that any index, base vertex and client stride stay inside it. Only the pages in use take memory.
#define SLOT ((size_t)1 << 28)
enum { LONGEST_STRIDE = 64, FILLED = 256, LARGEST_AMOUNT = 300, DATA_FILLED = 1 << 18, LARGEST_IMAGE = 1 << 26 };
static char *inputs, *outputs, *data;

typedef struct {
    GLint buffer, row_length, image_height, skip_pixels, skip_rows, skip_images;
} PixelStore;

static struct {
    PixelStore unpack, pack;
    GLint array_buffer, element_buffer, indirect_buffer;
    void *syncs[4];
    unsigned sync_count;
} state;

bool print_calls;

size_t reserve_client_memory(void) {
    size_t size = (2 * MOST_PARAMETERS + 1) * SLOT + ((size_t)LONGEST_STRIDE << 33);
    inputs = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (inputs == MAP_FAILED) err(1, "cannot reserve client memory");
    outputs = inputs + MOST_PARAMETERS * SLOT;
    data = outputs + MOST_PARAMETERS * SLOT;
    // Blocks of ordinary floats, hostile floats, small indices and hostile indices.
    for (int block = 0; block < DATA_FILLED / 1024; block++) {
        bool is_real = block % 4 < 2;
        Parameter kind = {.meaning = is_real ? REAL : WHOLE, .size = 4, .is_real = is_real};
        fill_array(data + 1024 * block, 1024, &kind, block + 1);
    }
    mprotect(data, SLOT, PROT_READ);
    return size;
}

static GLint query(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

bool observe_state(void) {
    if (!query(GL_UNPACK_ALIGNMENT)) return true; // and what was last observed cannot change until glEnd
#define OBSERVE(way)                                                                                                   \
    (PixelStore){query(GL_PIXEL_##way##_BUFFER_BINDING), query(GL_##way##_ROW_LENGTH), query(GL_##way##_IMAGE_HEIGHT), \
                 query(GL_##way##_SKIP_PIXELS),          query(GL_##way##_SKIP_ROWS),  query(GL_##way##_SKIP_IMAGES)}
    state.unpack = OBSERVE(UNPACK);
    state.pack = OBSERVE(PACK);
    state.array_buffer = query(GL_ARRAY_BUFFER_BINDING);
    state.element_buffer = query(GL_ELEMENT_ARRAY_BUFFER_BINDING);
    state.indirect_buffer = query(GL_DRAW_INDIRECT_BUFFER_BINDING);
    glGetError(); // old versions lack some of those
    return false;
}

void forget_state(void) {
    memset(&state, 0, sizeof state);
}

static Value *argument(Call *call, const char *name) {
    for (int i = 0; i < call->command->count; i++)
        if (!strcmp(call->command->parameters[i].name, name)) return &call->values[i];
    return NULL;
}

// One dimension of the call's image: its argument, or the texture's, or more than any table or filter has.
static double extent(Call *call, const char *name, GLenum of_texture, GLint otherwise) {
    if (argument(call, name)) return fmax(argument(call, name)->whole, 0);
    if (argument(call, "width")) return 1;
    if (!strcmp(call->command->name, "glGetTexImage")) {
        glGetTexLevelParameteriv(call->values[0].whole, call->values[1].whole, of_texture, &otherwise);
        glGetError();
    }
    return otherwise;
}

static bool image_fits(Call *call, const PixelStore *store) {
    double width = extent(call, "width", GL_TEXTURE_WIDTH, 1 << 16) + 1;
    double height = extent(call, "height", GL_TEXTURE_HEIGHT, 32), depth = extent(call, "depth", GL_TEXTURE_DEPTH, 1);
    double row = fmax(width, store->row_length), image = row * fmax(height, store->image_height);
    double skipped = store->skip_pixels + row * store->skip_rows + image * store->skip_images;
    return 16 * (skipped + fmax(row * height + image * (depth - 1), row)) < LARGEST_IMAGE;
}

static void *buffer_offset(Random seed) {
    Parameter offset = {.meaning = WHOLE, .size = 8};
    return random_value(&seed, &offset, seed & 1).pointer;
}

static void *somewhere_in_data(Random seed) {
    bool tame = seed & 1;
    return data + (tame ? 2048 * below(&seed, 64) : below(&seed, DATA_FILLED));
}

static void *indices(Random seed) {
    return state.element_buffer ? buffer_offset(seed) : somewhere_in_data(seed);
}

// Most offsets that chance gives are no multiples of a word.
static intptr_t command_offset(Random seed) {
    return (intptr_t)buffer_offset(seed) * (seed & 1 ? 4 : 1);
}

// Where the work would be too much, the offset is one that is refused.
static void *draws(Call *call, void *room, Random seed) {
    Value *count = argument(call, "drawcount"), *stride = argument(call, "stride");
    if (stride && !state.indirect_buffer) stride->whole %= LONGEST_STRIDE + 1;
    int draws = count ? count->whole : 1, step = stride ? stride->whole : 0;
    if (step <= 0) step = (argument(call, "type") ? 5 : 4) * sizeof(GLuint);
    if (!state.indirect_buffer) return fill_draws(room, draws, step, seed), room;
    intptr_t offset = command_offset(seed);
    return (void *)(are_draws_modest(state.indirect_buffer, offset, draws, step) ? offset : -1);
}

static void *binary(Call *call, void *room, Random seed) {
    GLenum format = 0;
    Value *length = argument(call, "length");
    GLsizei filled = fill_binary(room, &format, seed);
    if (length->whole >= 0) length->whole = filled;
    if (seed % 16) argument(call, "binaryFormat")->whole = format;
    return room;
}

static void hear_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                         const void *user) {
    (void)source, (void)type, (void)id, (void)severity, (void)user;
    if (length != (GLsizei)strnlen(text, length + 1) && source == GL_DEBUG_SOURCE_API) errx(1, "a bad message length");
}

static void *make_pointer(Call *call, int index) {
    const Parameter *parameter = &call->command->parameters[index];
    Random seed = call->values[index].whole;
    char *input = inputs + index * SLOT, *output = outputs + index * SLOT;
    switch (parameter->passing) {
    case ARRAY:
        // An earlier call's pointers would be huge amounts.
        memset(input, 0, LARGEST_AMOUNT * sizeof(void *));
        return fill_array(input, FILLED, parameter, seed), input;
    case BYTES: return somewhere_in_data(seed);
    case OUTPUT: return memset(output, 0, FILLED);
    case UNPACKED:
        return state.unpack.buffer               ? buffer_offset(seed)
               : image_fits(call, &state.unpack) ? somewhere_in_data(seed)
                                                 : NULL;
    case PACKED:
        return state.pack.buffer               ? buffer_offset(seed)
               : image_fits(call, &state.pack) ? memset(output, 0, FILLED)
                                               : NULL;
    case VERTICES:
        if (state.array_buffer) return buffer_offset(seed);
        argument(call, "stride")->whole %= LONGEST_STRIDE + 1;
        return somewhere_in_data(seed);
    case INDICES: return indices(seed);
    case INDEX_LISTS:
        for (int i = 0; i < LARGEST_AMOUNT; i++) ((void **)input)[i] = indices(seed + 2 * i);
        return input;
    case SOURCES: return fill_sources((const char **)input, LARGEST_AMOUNT, seed), input;
    case LENGTHS: return seed & 1 ? NULL : (fill_array(input, LARGEST_AMOUNT * sizeof(GLint), parameter, seed), input);
    case VARIABLE: return (void *)variable_name(seed);
    case VARIABLES:
        for (int i = 0; i < LARGEST_AMOUNT; i++) ((const char **)input)[i] = variable_name(seed + 2 * i);
        return input;
    case DRAWS: return draws(call, input, seed);
    case DISPATCH: return (void *)(is_dispatch_modest(command_offset(seed)) ? command_offset(seed) : -1);
    case BINARY: return binary(call, input, seed);
    case SYNC: return seed & 1 ? state.syncs[seed / 2 % COUNT(state.syncs)] : (void *)(seed << 20);
    case CALLBACK: return seed & 2 ? (void *)hear_message : NULL;
    default: return NULL;
    }
}

static void print_argument(const Parameter *parameter, Value value) {
    if (parameter->passing == ARRAY) {
        const void *array = value.pointer;
        for (int i = 0; i < 4; i++)
            printf("%s%.10g", i ? ", " : "{",
                   parameter->size == 8   ? ((const double *)array)[i]
                   : parameter->size == 2 ? ((const short *)array)[i]
                   : parameter->size == 1 ? ((const char *)array)[i]
                   : parameter->is_real   ? (double)((const float *)array)[i]
                                          : ((const int *)array)[i]);
        printf(", ...}");
    } else if (parameter->passing == VARIABLE) {
        printf("\"%s\"", (const char *)value.pointer);
    } else if (parameter->passing != BY_VALUE) {
        char *pointer = value.pointer;
        printf(pointer >= inputs && pointer < data + SLOT ? "memory" : "(void *)%td", (intptr_t)pointer);
    } else if (parameter->is_real) {
        printf("%.9g", value.real);
    } else {
        const Group *group = value.whole >= 0x100 ? &any_enums : parameter->group;
        if (parameter->meaning == ENUM || (parameter->meaning == SETTING && value.whole >= 0x100))
            for (int i = 0; i < group->count; i++)
                if (group->members[i].value == value.whole) return (void)printf("%s", group->members[i].name);
        printf("%" PRId64, value.whole);
    }
}

static void print_call(const Call *call) {
    printf("    %s(", call->command->name);
    for (int i = 0; i < call->command->count; i++) {
        printf(i ? ", " : "");
        print_argument(&call->command->parameters[i], call->values[i]);
    }
    printf(");\n");
    fflush(stdout);
}

uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t count) {
    for (size_t at = 0; at < count; at += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, count - at < 8 ? count - at : 8);
        digest = (digest ^ word) * 0x9e3779b97f4a7c15;
        digest ^= digest >> 29;
    }
    return digest;
}

uint64_t perform(Call call) {
    const Command *command = call.command;
    for (int i = 0; i < command->count; i++)
        if (command->parameters[i].passing != BY_VALUE) call.values[i].pointer = make_pointer(&call, i);
    if (print_calls) print_call(&call);
    uint64_t digest = command->function(call.values);
    if (digest && !strcmp(command->name, "glFenceSync"))
        state.syncs[state.sync_count++ % COUNT(state.syncs)] = (void *)digest;
    for (int i = 0; i < command->count; i++)
        if (command->parameters[i].passing != BY_VALUE && call.values[i].pointer == outputs + i * SLOT)
            digest = digest_bytes(digest, call.values[i].pointer, FILLED);
    return digest;
}
