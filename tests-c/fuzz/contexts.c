// The contexts that calls are made in, and the objects that they start with.
#include "fuzz.h"

#include <err.h>

bool with_4_5;

static void make_objects(void) {
    static const GLenum targets[OBJECTS] = {GL_TEXTURE_1D,        GL_TEXTURE_2D,       GL_TEXTURE_3D,
                                            GL_TEXTURE_CUBE_MAP,  GL_TEXTURE_1D_ARRAY, GL_TEXTURE_2D_ARRAY,
                                            GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D};
    static GLfloat values[16 * 16 * 4 * 4];
    fill_pixels(values, sizeof values, GL_FLOAT, true, 1);
    GLuint names[TEXTURES_END];
    glGenTextures(TEXTURES_END - 1, names);
    glGenBuffers(OBJECTS, names);
    glGenFramebuffers(OBJECTS / 2, names);
    glGenRenderbuffers(OBJECTS / 2, names);
    glBindTexture(GL_TEXTURE_2D, COMPRESSED);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16, 16, 0, GL_RGBA, GL_FLOAT, values);
    glGenerateMipmap(GL_TEXTURE_2D);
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

// The framebuffers 3 and 4 become multisampled and layered.
static void make_objects_of_3_3(void) {
    GLuint names[OBJECTS];
    glGenSamplers(OBJECTS, names);
    glGenQueries(OBJECTS, names);
    glGenVertexArrays(OBJECTS, names);
    glBindTexture(GL_TEXTURE_2D, IN_RGTC);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_SIGNED_RG_RGTC2, 16, 16, 0, GL_RGBA, GL_FLOAT, NULL);
    glBindTexture(GL_TEXTURE_2D, OF_INTEGERS);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16I, 16, 16, 0, GL_RGBA_INTEGER, GL_INT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindTexture(GL_TEXTURE_BUFFER, IN_A_BUFFER);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, 2);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, MULTISAMPLED);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 16, 16, GL_TRUE);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, MULTISAMPLED_LAYERS);
    glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 4, GL_RGBA16F, 16, 16, 3, GL_TRUE);
    glBindRenderbuffer(GL_RENDERBUFFER, 3);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_DEPTH24_STENCIL8, 16, 16);
    glBindFramebuffer(GL_FRAMEBUFFER, 3);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, MULTISAMPLED, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 3);
    glBindFramebuffer(GL_FRAMEBUFFER, 4);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 6, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, 3, 0);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, 1);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 5);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 1, 4, 8, 200);
    if (glGetError()) errx(2, "cannot make the objects of OpenGL 3.3");
}

// Many commands refuse everything until there is an object for them to work on.
static void bind_objects(GLuint program) {
    static const GLenum targets[] = {GL_ARRAY_BUFFER,      GL_PIXEL_UNPACK_BUFFER, GL_ELEMENT_ARRAY_BUFFER,
                                     GL_PIXEL_PACK_BUFFER, GL_COPY_READ_BUFFER,    GL_COPY_WRITE_BUFFER};
    for (size_t i = 0; i < COUNT(targets); i++) glBindBuffer(targets[i], OBJECTS - i);
    glMapNamedBufferRange(1, 0, 32, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glUseProgram(program);
    glBindTexture(GL_TEXTURE_2D, COMPRESSED);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    perform((Call){named("glFenceSync"), {{GL_SYNC_GPU_COMMANDS_COMPLETE}}});
    glGetError();
}

StrandglContext *open_context(int major, int minor, unsigned flags, int width, int height, GLuint bound) {
    StrandglContext *context = strandglCreateContext(major, minor, flags, width, height, NULL, NULL);
    if (!context || !strandglMakeCurrent(context)) errx(2, "no context");
    forget_state();
    make_objects();
    bool has_3_3 = 10 * major + minor >= 33;
    if (has_3_3) make_objects_of_3_3();
    if (major >= 2) make_programs(has_3_3);
    if (with_4_5) make_objects_of_4_5();
    if (flags & STRANDGL_CORE_PROFILE) glBindVertexArray(1);
    if (bound) bind_objects(bound);
    observe_state();
    return context;
}

void close_context(StrandglContext *context) {
    strandglMakeCurrent(NULL);
    strandglDestroyContext(context);
}

// Chance alone seldom leaves arrays, a texture and a program ready for a draw.
void enable_drawing(Random random) {
    static const GLenum targets[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP,
                                     GL_TEXTURE_RECTANGLE};
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
    perform((Call){named("glEnable"), {{targets[below(&random, COUNT(targets))]}}});
    perform((Call){named("glEnableClientState"), {{GL_VERTEX_ARRAY}}});
    perform((Call){named("glVertexPointer"), {{2 + below(&random, 3)}, {GL_FLOAT}, {0}, {next_random(&random) | 1}}});
    perform((Call){named("glEnableVertexAttribArray"), {{1}}});
    if (!below(&random, 3)) perform((Call){named("glBindBuffer"), {{GL_ARRAY_BUFFER}, {OBJECTS}}});
    observe_state();
    perform((Call){named("glVertexAttribPointer"), {{1}, {4}, {GL_FLOAT}, {0}, {0}, {next_random(&random) | 1}}});
    if (below(&random, 3)) perform((Call){named("glUseProgram"), {{some_program(&random)}}});
    if (!below(&random, 3)) perform((Call){named("glBindFramebuffer"), {{GL_FRAMEBUFFER}, {3 + below(&random, 2)}}});
    if (below(&random, 2)) perform((Call){named("glBeginTransformFeedback"), {{modes[below(&random, COUNT(modes))]}}});
    glGetError();
}
