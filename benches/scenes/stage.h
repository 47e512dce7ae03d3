// What a scene is drawn with: an OpenGL loaded by name through OSMesa, a framebuffer, and a program.
#pragma once

#include <strandgl.h>

#include <stdbool.h>

// clang-format off
#define STAGE_FUNCTIONS(F) \
    F(GetError) F(GetString) F(Finish) F(Enable) F(Clear) F(ClearColor) F(Viewport) F(BlendFunc) F(ReadPixels) \
    F(GenFramebuffers) F(BindFramebuffer) F(FramebufferRenderbuffer) F(BlitFramebuffer) \
    F(GenRenderbuffers) F(BindRenderbuffer) F(RenderbufferStorageMultisample) \
    F(GenBuffers) F(BindBuffer) F(BufferData) F(GenVertexArrays) F(BindVertexArray) \
    F(VertexAttribPointer) F(EnableVertexAttribArray) F(VertexAttribDivisor) \
    F(VertexPointer) F(TexCoordPointer) F(EnableClientState) F(DrawArrays) F(DrawElements) F(DrawArraysInstanced) \
    F(GenTextures) F(ActiveTexture) F(BindTexture) F(TexParameteri) F(GenerateMipmap) \
    F(TexImage1D) F(TexImage2D) F(TexImage3D) F(TexSubImage1D) \
    F(CreateShader) F(ShaderSource) F(CompileShader) F(GetShaderiv) F(GetShaderInfoLog) \
    F(CreateProgram) F(AttachShader) F(LinkProgram) F(GetProgramiv) F(GetProgramInfoLog) F(UseProgram) \
    F(GetUniformLocation) F(Uniform1i) F(Uniform1f) F(PatchParameteri) \
    F(BindBufferBase) F(ClearBufferData) F(TexStorage2D) F(BindImageTexture) F(DispatchCompute) F(MemoryBarrier)
// clang-format on

#define STAGE_MEMBER(name) __typeof__(gl##name) *name;
extern struct Functions {
    STAGE_FUNCTIONS(STAGE_MEMBER)
} gl;

// Every shader knows a texture by the name of its unit.
typedef enum { COLOUR_MAP, IMAGE, VOLUME, UNITS } Unit;

typedef struct {
    const char *vertex, *control, *evaluation, *fragment, *compute;
} Shaders;

typedef struct {
    const char *name;
    Shaders files;         // in benches/shaders, or none for fixed function
    void (*prepare)(void); // makes the textures, and as much geometry as suits the stage's size
    void (*draw)(void);
    const char *kernel; // a compute shader, which is then all that is timed: `draw` only shows what it made
    void (*dispatch)(void);
    GLenum format; // of the colour buffer, if not GL_RGBA8
    int samples;
} Scene;

// Animations repeat after this many frames, so that every driver does the same work however fast it is.
enum { CYCLE = 4 };

extern struct Stage {
    int width, height;
    int frame;              // from 0 to CYCLE - 1
    GLuint drawn, resolved; // framebuffers, which are one unless the scene is multisampled
    GLint time;             // the location of the uniform that shaders animate by
} stage;

// All of these end the program with a message if they fail.
const Scene *find_scene(const char *name);
void open_stage(const char *library, const Scene *scene, int width, int height);
// The texts of shaders. A relative path starts at benches/shaders.
Shaders read_shaders(Shaders files);
void use_program(Shaders texts);
// Returns when the kernel has run.
void run_kernel(const Scene *scene, int frame);
// Returns when the frame is drawn and its samples are resolved.
void draw_frame(const Scene *scene, int frame);
void require_no_error(void);
double seconds(void);
