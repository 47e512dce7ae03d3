// Ray-marches a volume, changes part of its transfer function with glTextureSubImage1D, and marches it again.
// This is plain OpenGL 4.5 core on EGL, so it runs on any driver:
//   cc volume.c -o volume -lEGL -lOpenGL && strandgl-run ./volume
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glcorearb.h>
#include <err.h>

#include "picture.h"

enum { TEXELS = 256, SIDE = 64, GROUP_SIDE = 4, PANEL = 384 };

// Three dense rings inside a thin ball.
static const char DENSITY[] = //
    "#version 450 core\n"
    "layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;\n"
    "layout(binding = 0, r16f) writeonly uniform image3D volume;\n"
    "float ring(vec3 p) { return length(vec2(length(p.xy) - 0.5, p.z)); }\n"
    "void main() {\n"
    "    vec3 p = (vec3(gl_GlobalInvocationID) + 0.5) / vec3(imageSize(volume)) * 2.0 - 1.0;\n"
    "    float rings = 1.0 - 4.0 * min(ring(p), min(ring(p.yzx), ring(p.zxy)));\n"
    "    float ball = 0.45 - 0.45 * smoothstep(0.7, 0.98, length(p));\n"
    "    imageStore(volume, ivec3(gl_GlobalInvocationID), vec4(max(rings, ball)));\n"
    "}\n";

static const char COVER[] = //
    "#version 450 core\n"
    "layout(location = 0) out vec2 place;\n"
    "void main() {\n"
    "    place = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;\n"
    "    gl_Position = vec4(place, 0.0, 1.0);\n"
    "}\n";

static const char MARCH[] = //
    "#version 450 core\n"
    "layout(binding = 0) uniform sampler3D volume;\n"
    "layout(binding = 1) uniform sampler1D transfer;\n"
    "layout(location = 0) in vec2 place;\n"
    "layout(location = 0) out vec4 result;\n"
    "const mat3 VIEW = mat3(0.8, 0.0, -0.6, -0.264, 0.898, -0.352, 0.539, 0.44, 0.718);\n"
    "const int STEPS = 128;\n"
    "float density(vec3 p) { return textureLod(volume, VIEW * p * 0.5 + 0.5, 0.0).r; }\n"
    "void main() {\n"
    "    vec4 sum = vec4(0.0);\n"
    "    for (int i = 0; i < STEPS && sum.a < 0.99; i++) {\n"
    "        vec3 p = vec3(place, 1.0 - 2.0 * i / STEPS);\n"
    "        float here = density(p);\n"
    "        vec4 matter = textureLod(transfer, here, 0.0);\n"
    "        float light = clamp(0.6 + 4.0 * (here - density(p + vec3(-0.015, 0.02, 0.015))), 0.0, 1.2);\n"
    "        sum += (1.0 - sum.a) * matter.a * vec4(light * matter.rgb, 1.0);\n"
    "    }\n"
    "    result = sum + (1.0 - sum.a) * vec4(0.03, 0.04, 0.08, 1.0);\n"
    "}\n";

static void open_context(void) {
    // The profile is core unless a program asks otherwise.
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) errx(1, "EGL has no OpenGL");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) errx(1, "no OpenGL 4.5");
}

static void add_stage(GLuint pipeline, GLenum kind, GLbitfield stage, const char *source) {
    GLuint program = glCreateShaderProgramv(kind, 1, &source);
    GLint is_linked;
    char log[2000];
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    if (!is_linked) errx(1, "%s", log);
    glUseProgramStages(pipeline, stage, program);
}

static void bind_shaders(void) {
    GLuint pipeline, no_arrays;
    glCreateProgramPipelines(1, &pipeline);
    add_stage(pipeline, GL_COMPUTE_SHADER, GL_COMPUTE_SHADER_BIT, DENSITY);
    add_stage(pipeline, GL_VERTEX_SHADER, GL_VERTEX_SHADER_BIT, COVER);
    add_stage(pipeline, GL_FRAGMENT_SHADER, GL_FRAGMENT_SHADER_BIT, MARCH);
    glBindProgramPipeline(pipeline);
    glCreateVertexArrays(1, &no_arrays);
    glBindVertexArray(no_arrays);
}

static void bind_framebuffer(void) {
    GLuint framebuffer, colours;
    glCreateRenderbuffers(1, &colours);
    glNamedRenderbufferStorage(colours, GL_RGBA8, 2 * PANEL, PANEL);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colours);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

static GLuint new_texture(GLenum target, GLuint unit) {
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_R, GL_CLAMP_TO_EDGE);
    glBindTextureUnit(unit, texture);
    return texture;
}

static void make_volume(void) {
    GLuint volume = new_texture(GL_TEXTURE_3D, 0);
    glTextureStorage3D(volume, 1, GL_R16F, SIDE, SIDE, SIDE);
    glBindImageTexture(0, volume, 0, GL_TRUE, 0, GL_WRITE_ONLY, GL_R16F);
    glDispatchCompute(SIDE / GROUP_SIDE, SIDE / GROUP_SIDE, SIDE / GROUP_SIDE);
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
}

// Gives a range of densities one colour, whose opacity rises from nothing to `opacity`.
static void paint(GLuint transfer, int first, int count, float red, float green, float blue, float opacity) {
    GLfloat texels[TEXELS][4];
    for (int i = 0; i < count; i++)
        texels[i][0] = red, texels[i][1] = green, texels[i][2] = blue, texels[i][3] = opacity * i / count;
    glTextureSubImage1D(transfer, 0, first, count, GL_RGBA, GL_FLOAT, texels);
}

static void draw_panel(const char *label, GLuint transfer, int left) {
    GLubyte texels[TEXELS][3];
    glGetTextureImage(transfer, 0, GL_RGB, GL_UNSIGNED_BYTE, sizeof texels, texels);
    print_strip(label, texels, TEXELS);
    glViewport(left, 0, PANEL, PANEL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

int main(int count, char **arguments) {
    const char *path = count > 1 ? arguments[1] : "volume.png";
    open_context();
    printf("renderer: %s\n", glGetString(GL_RENDERER));
    bind_shaders();
    bind_framebuffer();
    make_volume();

    GLuint transfer = new_texture(GL_TEXTURE_1D, 1);
    glTextureStorage1D(transfer, 1, GL_RGBA16F, TEXELS);
    paint(transfer, 0, TEXELS, 0.8f, 0.8f, 0.8f, 0.25f);
    draw_panel("before", transfer, 0);
    // The ball turns to thin blue mist, and the rings in it to gold.
    paint(transfer, 0, TEXELS / 2, 0.2f, 0.5f, 1, 0.012f);
    paint(transfer, TEXELS / 2, TEXELS / 2, 1, 0.7f, 0.2f, 1);
    draw_panel("after", transfer, PANEL);

    static GLubyte picture[PANEL][2 * PANEL][3];
    glReadnPixels(0, 0, 2 * PANEL, PANEL, GL_RGB, GL_UNSIGNED_BYTE, sizeof picture, picture);
    GLenum error = glGetError();
    if (error) errx(1, "GL error %#x", error);
    if (!write_png(path, picture, 2 * PANEL, PANEL)) err(1, "%s", path);
    printf("wrote %s\n", path);
}
