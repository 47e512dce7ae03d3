#include "stage.h"

#include <dlfcn.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct Functions gl;
struct Stage stage;

static void open_context(const char *library, bool is_core) {
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    if (!handle) errx(1, "%s", dlerror());
    void *(*get_address)(const char *) = dlsym(handle, "OSMesaGetProcAddress");
    if (!get_address) errx(1, "%s", dlerror());
#define LOAD(name)                                                                                                     \
    if (!(gl.name = get_address("gl" #name))) errx(1, "%s has no gl%s", library, #name);
    STAGE_FUNCTIONS(LOAD)

    static const int legacy[] = {OSMESA_CONTEXT_MAJOR_VERSION, 3, 0};
    static const int core[] = {
        OSMESA_CONTEXT_MAJOR_VERSION, 3, OSMESA_CONTEXT_MINOR_VERSION, 3, OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0};
    static GLubyte pixel[4];
    __typeof__(OSMesaCreateContextAttribs) *create = get_address("OSMesaCreateContextAttribs");
    __typeof__(OSMesaMakeCurrent) *make_current = get_address("OSMesaMakeCurrent");
    OSMesaContext context = create(is_core ? core : legacy, NULL);
    if (!context || !make_current(context, pixel, GL_UNSIGNED_BYTE, 1, 1)) errx(1, "%s gives no context", library);
}

static void attach(GLenum attachment, GLenum format, int samples) {
    GLuint buffer;
    gl.GenRenderbuffers(1, &buffer);
    gl.BindRenderbuffer(GL_RENDERBUFFER, buffer);
    gl.RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, stage.width, stage.height);
    gl.FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

static GLuint new_framebuffer(GLenum format, int samples) {
    GLuint framebuffer;
    gl.GenFramebuffers(1, &framebuffer);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, format, samples);
    attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples);
    return framebuffer;
}

// Scenes draw into a framebuffer object, because Mesa would pay for copying OSMesa's own buffer out after each frame.
void open_stage(const char *library, const Scene *scene, int width, int height) {
    open_context(library, scene->files.vertex);
    stage.width = width, stage.height = height, stage.time = -1;
    GLenum format = scene->format ?: GL_RGBA8;
    stage.resolved = new_framebuffer(format, 0);
    stage.drawn = scene->samples ? new_framebuffer(format, scene->samples) : stage.resolved;
    if (format == GL_SRGB8_ALPHA8) gl.Enable(GL_FRAMEBUFFER_SRGB);
    gl.Viewport(0, 0, width, height);
    gl.ClearColor(0.05f, 0.05f, 0.1f, 1);

    GLuint array;
    gl.GenVertexArrays(1, &array);
    gl.BindVertexArray(array);
    scene->prepare();
    gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    gl.Finish();
    require_no_error();
}

static const char *read_shader(const char *path) {
    if (!path) return NULL;
    char whole_path[4096], *text = NULL;
    snprintf(whole_path, sizeof whole_path, "%s/%s", path[0] == '/' ? "" : SHADERS, path);
    FILE *file = fopen(whole_path, "r");
    if (!file || getdelim(&text, &(size_t){0}, '\0', file) < 0) err(1, "%s", whole_path);
    fclose(file);
    return text;
}

Shaders read_shaders(Shaders files) {
    return (Shaders){read_shader(files.vertex), read_shader(files.control), read_shader(files.evaluation),
                     read_shader(files.fragment), read_shader(files.compute)};
}

static GLuint new_shader(GLenum kind, const char *text) {
    GLuint shader = gl.CreateShader(kind);
    gl.ShaderSource(shader, 1, &text, NULL);
    gl.CompileShader(shader);
    GLint is_compiled;
    gl.GetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    if (is_compiled) return shader;
    char log[2000];
    gl.GetShaderInfoLog(shader, sizeof log, NULL, log);
    errx(1, "%s", log);
}

void use_program(Shaders texts) {
    GLuint program = gl.CreateProgram();
    if (texts.vertex) gl.AttachShader(program, new_shader(GL_VERTEX_SHADER, texts.vertex));
    if (texts.control) gl.AttachShader(program, new_shader(GL_TESS_CONTROL_SHADER, texts.control));
    if (texts.evaluation) gl.AttachShader(program, new_shader(GL_TESS_EVALUATION_SHADER, texts.evaluation));
    if (texts.fragment) gl.AttachShader(program, new_shader(GL_FRAGMENT_SHADER, texts.fragment));
    if (texts.compute) gl.AttachShader(program, new_shader(GL_COMPUTE_SHADER, texts.compute));
    gl.LinkProgram(program);
    GLint is_linked;
    gl.GetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (!is_linked) {
        char log[2000];
        gl.GetProgramInfoLog(program, sizeof log, NULL, log);
        errx(1, "%s", log);
    }
    gl.UseProgram(program);
    static const char *const samplers[] = {[COLOUR_MAP] = "colour_map", [IMAGE] = "image", [VOLUME] = "volume"};
    for (Unit unit = 0; unit < UNITS; unit++) gl.Uniform1i(gl.GetUniformLocation(program, samplers[unit]), unit);
    stage.time = gl.GetUniformLocation(program, "time");
}

static void animate(int frame) {
    if (stage.time >= 0) gl.Uniform1f(stage.time, frame / (float)CYCLE);
    stage.frame = frame;
}

void run_kernel(const Scene *scene, int frame) {
    animate(frame);
    scene->dispatch();
    gl.MemoryBarrier(GL_ALL_BARRIER_BITS);
    gl.Finish();
}

void draw_frame(const Scene *scene, int frame) {
    gl.BindFramebuffer(GL_FRAMEBUFFER, stage.drawn);
    gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    animate(frame);
    scene->draw();
    if (scene->samples) {
        gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, stage.resolved);
        gl.BlitFramebuffer(0, 0, stage.width, stage.height, 0, 0, stage.width, stage.height, GL_COLOR_BUFFER_BIT,
                           GL_NEAREST);
        gl.BindFramebuffer(GL_READ_FRAMEBUFFER, stage.resolved);
    }
    gl.Finish();
}

void require_no_error(void) {
    GLenum error = gl.GetError();
    if (error) errx(1, "%s gave error %#x", gl.GetString(GL_RENDERER), error);
}

double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}
