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

static void make_textures(void) {
    GLuint names[LATER_TEXTURES_END - TEXTURES_END];
    glGenTextures(COUNT(names), names);
    glBindTexture(GL_TEXTURE_1D, STORED_STRIP);
    glTexStorage1D(GL_TEXTURE_1D, 3, GL_RGBA8, 64);
    glBindTexture(GL_TEXTURE_2D_ARRAY, STORED_LAYERS);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 3, GL_R32UI, 8, 8, 13);
    glTextureView(CUBES_VIEW, GL_TEXTURE_CUBE_MAP_ARRAY, STORED_LAYERS, GL_RGBA8, 1, 2, 1, 12);
    glTextureView(STRIP_VIEW, GL_TEXTURE_1D, STORED_STRIP, GL_RG16F, 1, 2, 0, 1);
    glBindTexture(GL_TEXTURE_2D, IN_BPTC);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_COMPRESSED_RGBA_BPTC_UNORM, 16, 16);
    glBindTextureUnit(0, STORED_STRIP);
    glBindTextureUnit(13, CUBES_VIEW);
    glBindImageTextures(0, 6, (GLuint[]){STORED_STRIP, STORED_LAYERS, IN_A_BUFFER, MULTISAMPLED, CUBES_VIEW, 4});
}

void make_objects_of_4_5(void) {
    GLuint names[OBJECTS], words[256];
    make_textures();
    make_later_programs();
    make_pipelines();
    glGenTransformFeedbacks(OBJECTS, names);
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
