// The objects of OpenGL 4.5 that some sequences start with.
#include "fuzz.h"

#include <err.h>

static const struct {
    int count, shaders[5];
    bool is_separable;
} PROGRAMS[LATER_PROGRAMS_END - FIRST_LATER_PROGRAM] = {
#define ROW(name, is_separable, ...)                                                                                   \
    [name - FIRST_LATER_PROGRAM] = {COUNT(((int[]){__VA_ARGS__})), {__VA_ARGS__}, is_separable}
    ROW(WITH_BARRIER, false, SHARING),
    ROW(WITH_IMAGES, true, STORING),
    ROW(WITH_STORES, false, CORNERS, MARKING),
    ROW(WITH_DOUBLES, false, CALLING, GATHERING),
    ROW(WITH_CONTROL, false, CORNERS, LEVELS, QUADS, MARKING),
    ROW(WITHOUT_CONTROL, false, CALLING, TRIANGLES, STREAMS, GATHERING),
    ROW(WITH_ISOLINES, false, CORNERS, LEVELS, ISOLINES),
    ROW(SEPARATE_VERTEX, true, CALLING),
    ROW(SEPARATE_PATCHES, true, LEVELS, QUADS),
    ROW(SEPARATE_GEOMETRY, true, STREAMS),
    ROW(SEPARATE_FRAGMENT, true, MARKING),
};

static void make_later_programs(void) {
    GLuint shaders[LATER_SHADER_COUNT];
    for (GLuint name = FIRST_LATER_PROGRAM; name < LATER_PROGRAMS_END; name++)
        if (glCreateProgram() != name) errx(2, "a program is not named %u", name);
    for (int i = 0; i < LATER_SHADER_COUNT; i++) {
        glShaderSource(shaders[i] = glCreateShader(LATER_SHADERS[i].stage), 1, &LATER_SHADERS[i].text, NULL);
        glCompileShader(shaders[i]);
    }
    for (GLuint name = FIRST_LATER_PROGRAM; name < LATER_PROGRAMS_END; name++) {
        __auto_type row = &PROGRAMS[name - FIRST_LATER_PROGRAM];
        for (int i = 0; i < row->count; i++) glAttachShader(name, shaders[row->shaders[i]]);
        glProgramParameteri(name, GL_PROGRAM_SEPARABLE, row->is_separable);
        glLinkProgram(name);
        char log[300];
        glGetProgramInfoLog(name, sizeof log, NULL, log);
        if (*log) errx(2, "program %u does not link: %s", name, log);
    }
}

// The pipelines from 1 to PIPELINES have each choice of patches and a geometry shader.
static void make_pipelines(void) {
    GLuint names[OBJECTS];
    glGenProgramPipelines(OBJECTS, names);
    for (GLuint name = 1; name <= PIPELINES; name++) {
        glUseProgramStages(name, GL_VERTEX_SHADER_BIT, SEPARATE_VERTEX);
        if (name & 1)
            glUseProgramStages(name, GL_TESS_CONTROL_SHADER_BIT | GL_TESS_EVALUATION_SHADER_BIT, SEPARATE_PATCHES);
        if (name & 2) glUseProgramStages(name, GL_GEOMETRY_SHADER_BIT, SEPARATE_GEOMETRY);
        glUseProgramStages(name, GL_FRAGMENT_SHADER_BIT, SEPARATE_FRAGMENT);
        glUseProgramStages(name, GL_COMPUTE_SHADER_BIT, WITH_IMAGES);
        glActiveShaderProgram(name, SEPARATE_VERTEX + name - 1);
    }
}

// They stay off unit 0, where the commands that define a texture would refuse them as immutable.
static void make_textures(void) {
    GLuint names[LATER_TEXTURES_END - TEXTURES_END];
    glCreateTextures(GL_TEXTURE_1D, 1, names);
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, names);
    glCreateTextures(GL_TEXTURE_2D, 1, names);
    glGenTextures(LATER_TEXTURES_END - CUBES_VIEW, names);
    glTextureStorage1D(STORED_STRIP, 3, GL_RGBA8, 64);
    glTextureStorage3D(STORED_LAYERS, 3, GL_R32UI, 8, 8, 13);
    glTextureStorage2D(IN_BPTC, 2, GL_COMPRESSED_RGBA_BPTC_UNORM, 16, 16);
    glTextureView(CUBES_VIEW, GL_TEXTURE_CUBE_MAP_ARRAY, STORED_LAYERS, GL_RGBA8, 1, 2, 1, 12);
    glTextureView(STRIP_VIEW, GL_TEXTURE_1D, STORED_STRIP, GL_RG16F, 1, 2, 0, 1);
    glBindTextureUnit(14, STORED_STRIP);
    glBindTextureUnit(13, CUBES_VIEW);
    glBindImageTextures(0, 6, (GLuint[]){STORED_STRIP, STORED_LAYERS, IN_A_BUFFER, MULTISAMPLED, CUBES_VIEW, 4});
}

// Only an object that has recorded can be drawn from, and only a vertex array that has been bound exists.
static void make_recordings(void) {
    GLuint names[OBJECTS];
    glGenTransformFeedbacks(OBJECTS, names);
    glUseProgram(WITHOUT_CONTROL);
    for (GLuint name = 1; name <= 2; name++) {
        glBindVertexArray(name);
        glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, name);
        glBindBuffersBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 2, (GLuint[]){5, 4});
        glBeginTransformFeedback(GL_POINTS);
        glDrawArrays(GL_PATCHES, 0, 3 * name);
        glEndTransformFeedback();
    }
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    glBindVertexArray(0);
    glUseProgram(0);
}

void make_objects_of_4_5(void) {
    GLuint names[OBJECTS], words[256];
    make_textures();
    make_later_programs();
    make_pipelines();
    make_recordings();
    Random random = 1;
    for (size_t i = 0; i < COUNT(words); i++) words[i] = below(&random, 7);
    glCreateBuffers(1, names);
    glNamedBufferStorage(SMALL_WORDS, sizeof words, words,
                         GL_DYNAMIC_STORAGE_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, SMALL_WORDS);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, SMALL_WORDS);
    glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 0, 3, (GLuint[]){7, 6, 2});
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, 3);
    if (glGetError()) errx(2, "cannot make the objects of OpenGL 4.5");
}
