// The fuzzer's parts: the generated table of commands, the choice of arguments, and the making of a call.
#pragma once

#include "../support/formats.h"

enum { MOST_PARAMETERS = 15, OBJECTS = 8 }; // the objects that a sequence starts with are named from 1 to OBJECTS

// There are further textures. COMPRESSED is 2D and in DXT5, and those after it need OpenGL 3.3.
enum { COMPRESSED = OBJECTS + 1, IN_RGTC, OF_INTEGERS, IN_A_BUFFER, MULTISAMPLED, MULTISAMPLED_LAYERS, TEXTURES_END };

// These exist only in the sequences that have the objects of OpenGL 4.5. The spare names have no texture yet.
enum { STORED_STRIP = TEXTURES_END, STORED_LAYERS, CUBES_VIEW, STRIP_VIEW, IN_BPTC, SPARE_TEXTURE };
enum { LATER_TEXTURES_END = SPARE_TEXTURE + 4, SMALL_WORDS = OBJECTS + 1, PIPELINES = 4 };
enum {
    FIRST_LATER_PROGRAM = 22, // after the other programs and their shaders
    WITH_BARRIER = FIRST_LATER_PROGRAM,
    WITH_IMAGES,
    WITH_STORES,
    WITH_DOUBLES,
    WITH_CONTROL,
    WITHOUT_CONTROL,
    WITH_ISOLINES,
    SEPARATE_VERTEX,
    SEPARATE_PATCHES,
    SEPARATE_GEOMETRY,
    SEPARATE_FRAGMENT,
    LATER_PROGRAMS_END,
};
enum { MAX_GROUP_COUNT = 65535 };

typedef union {
    int64_t whole; // for a pointer not yet made, the seed of what it will point to
    double real;
    void *pointer;
} Value;

typedef enum {
    BY_VALUE,
    ARRAY,       // values of the parameter's meaning
    BYTES,       // raw data or text
    OUTPUT,      // room for results
    UNPACKED,    // pixels, or an offset in the unpack buffer
    PACKED,      // room for pixels, or an offset in the pack buffer
    VERTICES,    // a vertex array, or an offset in the array buffer
    INDICES,     // indices, or an offset in the element buffer
    INDEX_LISTS, // an array of those
    SOURCES,     // the strings of a shader
    LENGTHS,     // of those strings, or NULL
    VARIABLE,    // the name of a variable or a block
    VARIABLES,   // an array of those
    DRAWS,       // the arguments of indirect draws, or an offset in their buffer
    DISPATCH,    // an offset in the buffer of indirect dispatches
    BINARY,      // of a program
    SYNC,
    CALLBACK,
} Passing;

typedef enum {
    WHOLE,
    REAL,
    ENUM,
    BITS,
    NAME,     // of an object
    PROGRAM,  // the name of one
    SETTING,  // a number or an enum, depending on another parameter
    AMOUNT,   // negative, or small enough for the memory to exist and the work to end
    REPEATS,  // the same for a number that multiplies the work of an amount
    GROUPS,   // of a dispatch: few, or more than are allowed
    LEVEL,    // of tessellation: anything but high
    CAPACITY, // of an output, which is never overstated
} Meaning;

typedef struct {
    const char *name;
    GLenum value;
} Enum;

typedef struct {
    int count;
    const Enum *members;
} Group;

typedef struct {
    const char *name;
    Passing passing;
    Meaning meaning;
    int size;     // of the value, or of each value of an array
    bool is_real; // its C type is floating-point
    const Group *group;
} Parameter;

typedef struct {
    const char *name;
    intptr_t (*function)(const Value *values);
    int count;
    Parameter parameters[MOST_PARAMETERS];
} Command;

typedef struct {
    const Command *command;
    Value values[MOST_PARAMETERS];
} Call;

// The table, from table.py.
extern const Command commands[];
extern const int command_count;
extern const Group any_enums;

// values.c. Tame values are those of an ordinary program, and the others may be anything.
typedef uint64_t Random;
int below(Random *random, int limit);
Value random_value(Random *random, const Parameter *parameter, bool tame);
Call random_call(Random *random, const Command *command, bool tame);
void fill_array(void *array, size_t bytes, const Parameter *parameter, Random random);

// calls.c
extern bool print_calls;
// Gives the size of the address space that it reserved.
size_t reserve_client_memory(void);
// Reads the state that decides which pointers are valid, and tells whether it is between glBegin and glEnd.
bool observe_state(void);
void forget_state(void);
// Makes the call with pointers that are valid in the state last observed. Gives a digest of its results.
uint64_t perform(Call call);
uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t count);

// indirect.c
bool are_draws_modest(GLint buffer, intptr_t offset, int draws, int stride);
bool is_dispatch_modest(intptr_t offset);
void fill_draws(void *room, int draws, int stride, Random random);

// binaries.c
// Gives the length.
GLsizei fill_binary(void *room, GLenum *format, Random random);

// later_objects.c
void make_objects_of_4_5(void);

// contexts.c
// Whether the contexts from now on get the objects of OpenGL 4.5, which they must be able to make.
extern bool with_4_5;
// Unless `bound` is 0 it binds objects too, and puts the program of that name in use.
StrandglContext *open_context(int major, int minor, unsigned flags, int width, int height, GLuint bound);
void close_context(StrandglContext *context);
void enable_drawing(Random random);

// shaders.c
enum { OLD_SHADERS = 5, SHADER_COUNT = 12 }; // those after the old ones need OpenGL 3.3
typedef struct {
    GLenum stage;
    const char *text;
} Shader;
extern const Shader SHADERS[SHADER_COUNT];

// later_shaders.c
enum { SHARING, STORING, CORNERS, CALLING, LEVELS, QUADS, TRIANGLES, ISOLINES, STREAMS, MARKING, GATHERING };
enum { LATER_SHADER_COUNT = GATHERING + 1 };
extern const Shader LATER_SHADERS[LATER_SHADER_COUNT];

// programs.c
// Makes programs named from 1 on, and then their shaders.
void make_programs(bool has_3_3);
GLuint some_program(Random *random);
void fill_sources(const char **strings, int count, Random random);
const char *variable_name(Random random);

// choice.c
enum { MOST_ACCEPTED = 200 };
typedef struct {
    int count;
    Call calls[MOST_ACCEPTED];
} Accepted;
extern Accepted *accepted; // for each command, calls that it took with no error
void learn_accepted_calls(void);
const Command *named(const char *name);
Call choose_call(Random *random, uint64_t seed, bool in_primitive, bool in_list);

// sequence.c
enum { STEPS = 800 };
typedef struct {
    uint64_t seed;
    bool left_out[STEPS];
} Sequence;
// Ends the process, with the reason on stderr, if the sequence shows a fault.
void check_sequence(const Sequence *sequence);
