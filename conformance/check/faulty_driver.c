// A libOSMesa that passes all on to the one named by REAL_DRIVER, and then commits the fault named by FAULT.
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define REAL(name) ((__typeof__(name) *)real(#name))

static void *real(const char *name) {
    static void *library;
    if (!library) library = dlopen(getenv("REAL_DRIVER"), RTLD_NOW);
    void *function = dlsym(library, name);
    return function ?: (void *)((__typeof__(OSMesaGetProcAddress) *)dlsym(library, "OSMesaGetProcAddress"))(name);
}

static bool commits(const char *fault) {
    return !strcmp(getenv("FAULT"), fault);
}

static void spoil(GLint level, GLint x) {
    REAL(glTexSubImage1D)(GL_TEXTURE_1D, level, x, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){255, 0, 255, 0});
}

static void tex_image(GLenum target, GLint level, GLint internal, GLsizei width, GLint border, GLenum format,
                      GLenum type, const void *pixels) {
    if (commits("narrow level") && level == 1) width--;
    if (commits("other format") && level == 1) internal = GL_RGB8;
    if (commits("too few bits") && level == 1) internal = GL_RGBA4;
    REAL(glTexImage1D)(target, level, internal, width, border, format, type, pixels);
}

static void tex_sub_image(GLenum target, GLint level, GLint xoffset, GLsizei width, GLenum format, GLenum type,
                          const void *pixels) {
    bool too_wide = xoffset + width > 8;
    GLubyte nudged[8 * 4];
    if (too_wide) {
        if (commits("missing error")) return;
        if (commits("wrong error")) return REAL(glEnable)(0);
        if (commits("change despite error")) spoil(level, 0);
    } else {
        if (commits("needless error")) return REAL(glEnable)(0);
        if (commits("lost update")) return;
        if (commits("swapped channels")) format = GL_BGRA;
        if (commits("overrun")) spoil(level, xoffset + width);
        if (commits("other level")) spoil(level + 1, 0);
        if (commits("one step off")) ((GLubyte *)(pixels = memcpy(nudged, pixels, 4 * width)))[5]++;
    }
    REAL(glTexSubImage1D)(target, level, xoffset, width, format, type, pixels);
}

static void texture_sub_image(GLuint texture, GLint level, GLint xoffset, GLsizei width, GLenum format, GLenum type,
                              const char *offset) {
    if (commits("wrong buffer offset")) offset = NULL;
    REAL(glTextureSubImage1D)(texture, level, xoffset, width, format, type, offset);
}

static void copy_tex_sub_image(GLenum target, GLint level, GLint xoffset, GLint x, GLint y, GLsizei width) {
    REAL(glCopyTexSubImage1D)(target, level, xoffset, x, y + commits("wrong row"), width);
}

OSMesaContext OSMesaGetCurrentContext(void) {
    return REAL(OSMesaGetCurrentContext)();
}

OSMESAproc OSMesaGetProcAddress(const char *name) {
    if (!strcmp(name, "glTexImage1D")) return (OSMESAproc)tex_image;
    if (!strcmp(name, "glTexSubImage1D")) return (OSMESAproc)tex_sub_image;
    if (!strcmp(name, "glTextureSubImage1D")) return (OSMESAproc)texture_sub_image;
    if (!strcmp(name, "glCopyTexSubImage1D")) return (OSMESAproc)copy_tex_sub_image;
    return real(name);
}
