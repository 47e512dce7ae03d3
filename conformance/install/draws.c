// Updates a texture through the three calls, then draws it with a shader, in a context from EGL.
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <strandgl.h>

typedef __typeof__(glTextureSubImage1D) *PFNGLTEXTURESUBIMAGE1DPROC;
#include "../window/three_calls.h"

static void start_context(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLint count, size[] = {EGL_WIDTH, 4, EGL_HEIGHT, 1, EGL_NONE};
    EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                       EGL_RED_SIZE, 8, EGL_NONE};
    EGLConfig config;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) errx(1, "no EGL display");
    if (!eglChooseConfig(display, wanted, &config, 1, &count) || !count) errx(1, "no config");
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EGLContext context = eglCreateContext(display, config, NULL, NULL);
    if (!eglMakeCurrent(display, surface, surface, context)) errx(1, "no context");
}

static void draw_backwards(void) {
    const char *source = "#version 330\n"
                         "uniform sampler1D strip;\n"
                         "out vec4 colour;\n"
                         "void main() { colour = texelFetch(strip, 3 - int(gl_FragCoord.x), 0); }\n";
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glRectf(-1, -1, 1, 1);
}

int main(void) {
    char pixels[4];
    start_context();
    use_three_calls((PFNGLTEXTURESUBIMAGE1DPROC)eglGetProcAddress("glTextureSubImage1D"));
    draw_backwards();
    glReadPixels(0, 0, 4, 1, GL_RED, GL_UNSIGNED_BYTE, pixels);
    if (glGetError() || memcmp(pixels, "zyxa", 4)) errx(1, "the shader drew %.4s", pixels);
    return 0;
}
