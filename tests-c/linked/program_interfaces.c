// The queries of a program's interfaces.
#include "../support/shaders.h"

#include <string.h>

static GLuint program;

static void use_resources(void) {
    program = use_program(
        "#version 450\n"
        "layout(location = 2) in mat2 turn; layout(location = 7) uniform float weights[3]; uniform float unused;\n"
        "layout(std140, binding = 3) uniform Light { float power; layout(row_major) mat2x3 axes; } light;\n"
        "void main() { gl_Position = vec4(light.axes * turn[gl_VertexID], weights[2] * light.power); }",
        "#version 450\n"
        "struct Item { vec2 place; int marks[3]; }; layout(std430, binding = 4) buffer Items { int count; Item "
        "items[]; };\n"
        "layout(binding = 1, offset = 8) uniform atomic_uint counter; layout(location = 0, index = 1) out vec2 "
        "second;\n"
        "void main() { second = items[atomicCounter(counter)].place * items[count].marks[2]; }");
}

static GLint interface_integer(GLenum interface, GLenum name) {
    GLint value = -1;
    glGetProgramInterfaceiv(program, interface, name, &value);
    return value;
}

#define PROPERTIES(interface, name, ...)                                                                               \
    properties(interface, name, LIST(GLenum, __VA_ARGS__), COUNT(LIST(GLenum, __VA_ARGS__)))
static const GLint *properties(GLenum interface, const char *name, const GLenum *names, GLsizei count) {
    static GLint values[8];
    GLsizei written = 0;
    GLuint index = glGetProgramResourceIndex(program, interface, name);
    EXPECT_ERROR(GL_NO_ERROR, glGetProgramResourceiv(program, interface, index, count, names, 8, &written, values));
    EXPECT_EQUAL(written, count);
    return values;
}

TEST(inputs_outputs_and_uniforms_have_their_locations) {
    use_resources();
    EXPECT_VALUES(PROPERTIES(GL_PROGRAM_INPUT, "turn", GL_TYPE, GL_LOCATION), GLint, GL_FLOAT_MAT2, 2);
    EXPECT_VALUES(PROPERTIES(GL_PROGRAM_INPUT, "gl_VertexID", GL_TYPE, GL_LOCATION), GLint, GL_INT, -1);
    EXPECT_VALUES(PROPERTIES(GL_PROGRAM_OUTPUT, "second", GL_LOCATION, GL_LOCATION_INDEX), GLint, 0, 1);
    EXPECT_VALUES(PROPERTIES(GL_UNIFORM, "weights", GL_LOCATION, GL_ARRAY_SIZE, GL_NAME_LENGTH, GL_BLOCK_INDEX), GLint,
                  7, 3, sizeof "weights[0]", -1);
    EXPECT_EQUAL(glGetProgramResourceLocation(program, GL_UNIFORM, "weights[2]"), 9);
    EXPECT_EQUAL(glGetProgramResourceLocation(program, GL_UNIFORM, "weights[3]"), -1);
    EXPECT_EQUAL(glGetProgramResourceIndex(program, GL_UNIFORM, "weights[1]"), GL_INVALID_INDEX);
    EXPECT_EQUAL(interface_integer(GL_UNIFORM, GL_ACTIVE_RESOURCES), 4);
}

TEST(blocks_and_counters_have_their_layouts) {
    use_resources();
    EXPECT_VALUES(PROPERTIES(GL_UNIFORM_BLOCK, "Light", GL_BUFFER_BINDING, GL_BUFFER_DATA_SIZE,
                             GL_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER),
                  GLint, 3, 64, 1, 0);
    EXPECT_VALUES(PROPERTIES(GL_UNIFORM, "Light.axes", GL_OFFSET, GL_MATRIX_STRIDE, GL_IS_ROW_MAJOR), GLint, 16, 16, 1);
    EXPECT_VALUES(PROPERTIES(GL_SHADER_STORAGE_BLOCK, "Items", GL_BUFFER_DATA_SIZE, GL_NUM_ACTIVE_VARIABLES), GLint, 32,
                  3);
    EXPECT_VALUES(PROPERTIES(GL_BUFFER_VARIABLE, "items[0].marks", GL_OFFSET, GL_ARRAY_STRIDE, GL_TOP_LEVEL_ARRAY_SIZE,
                             GL_TOP_LEVEL_ARRAY_STRIDE),
                  GLint, 16, 4, 0, 24);
    EXPECT_VALUES(PROPERTIES(GL_UNIFORM, "counter", GL_OFFSET, GL_ATOMIC_COUNTER_BUFFER_INDEX), GLint, 8, 0);
    GLint bytes = 0;
    glGetActiveAtomicCounterBufferiv(program, 0, GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, &bytes);
    EXPECT_EQUAL(bytes, 12);
}

TEST(answers_stop_at_the_room_given_and_wrong_questions_are_refused) {
    use_resources();
    char name[5];
    GLint values[2] = {0, 99};
    glGetProgramResourceName(program, GL_PROGRAM_OUTPUT, 0, sizeof name, NULL, name);
    EXPECT(!strcmp(name, "seco"));
    glGetProgramResourceiv(program, GL_PROGRAM_OUTPUT, 0, 2, LIST(GLenum, GL_TYPE, GL_LOCATION), 1, NULL, values);
    EXPECT_VALUES(values, GLint, GL_FLOAT_VEC2, 99);
    EXPECT_ERROR(GL_INVALID_OPERATION,
                 glGetProgramResourceiv(program, GL_PROGRAM_OUTPUT, 0, 1, LIST(GLenum, GL_OFFSET), 1, NULL, values));
    EXPECT_ERROR(GL_INVALID_VALUE, glGetProgramResourceName(program, GL_PROGRAM_OUTPUT, 1, sizeof name, NULL, name));
    EXPECT_ERROR(GL_INVALID_ENUM, glGetProgramResourceIndex(program, GL_ATOMIC_COUNTER_BUFFER, "counter"));
    EXPECT_ERROR(GL_INVALID_OPERATION, interface_integer(GL_UNIFORM, GL_MAX_NUM_ACTIVE_VARIABLES));
}

TEST(an_array_of_attributes_has_an_index_only_in_its_name_as_a_resource) {
    GLuint program = use_450(GL_VERTEX_SHADER, "in vec4 a[2]; void main() { gl_Position = a[0] + a[1]; }");
    char name[8];
    GLint size;
    GLenum type;
    glGetActiveAttrib(program, 0, sizeof name, NULL, &size, &type, name);
    EXPECT(strcmp(name, "a") == 0 && program_integer(program, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH) == 2);
    glGetProgramResourceName(program, GL_PROGRAM_INPUT, 0, sizeof name, NULL, name);
    EXPECT(strcmp(name, "a[0]") == 0);
}
