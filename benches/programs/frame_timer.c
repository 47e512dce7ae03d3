// Preloaded into glmark2 or apitrace's replayer, this prints the rate of all frames but the first few, which pay for
// start-up and for compiling. Its variables:
//   FRAMES      ends the program after so many
//   LAST_FRAME  is where to save the last of them, as a PPM
//   SPAN        makes the program's clock advance only with each frame, by so many seconds over all of them
#define _GNU_SOURCE
#include <GL/gl.h>
#include <GL/glext.h>
#include <dlfcn.h>
#include <err.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { UNTIMED_FRAMES = 3 };

static int frames, last_frame;
static double span, start, end;

// The driver's own functions
static unsigned (*swap_buffers)(void *display, void *surface);
static void *(*get_address)(const char *name);

static void *real_dlsym(void *library, const char *name) {
    return ((__typeof__(dlsym) *)dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34"))(library, name);
}

static int real_clock(clockid_t clock, struct timespec *now) {
    static __typeof__(clock_gettime) *function;
    if (!function) function = real_dlsym(RTLD_NEXT, "clock_gettime");
    return function(clock, now);
}

static bool is_in_program(void *caller) {
    Dl_info found;
    return dladdr(caller, &found) && found.dli_fname == program_invocation_name;
}

__attribute__((constructor)) static void read_variables(void) {
    last_frame = atoi(getenv("FRAMES") ?: "0");
    span = atof(getenv("SPAN") ?: "0");
}

__attribute__((destructor)) static void report(void) {
    if (frames > UNTIMED_FRAMES) printf("%.2f frames per second\n", (frames - UNTIMED_FRAMES) / (end - start));
    fflush(stdout);
}

#define GL(name) ((__typeof__(name) *)get_address(#name))

static void save_frame(const char *path) {
    GLint viewport[4];
    GL(glGetIntegerv)(GL_VIEWPORT, viewport);
    int width = viewport[0] + viewport[2], height = viewport[1] + viewport[3];
    GLubyte(*rows)[3 * width] = calloc(height, sizeof *rows);
    ((PFNGLBINDFRAMEBUFFERPROC)get_address("glBindFramebuffer"))(GL_READ_FRAMEBUFFER, 0);
    GL(glPixelStorei)(GL_PACK_ALIGNMENT, 1);
    GL(glReadPixels)(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, rows);
    FILE *file = fopen(path, "wb");
    if (!file) err(1, "%s", path);
    fprintf(file, "P6 %d %d 255\n", width, height);
    while (height--) fwrite(rows[height], sizeof *rows, 1, file);
    if (fclose(file)) err(1, "%s", path);
    free(rows);
}

static unsigned timed_swap_buffers(void *display, void *surface) {
    frames++;
    if (frames == last_frame && getenv("LAST_FRAME")) save_frame(getenv("LAST_FRAME"));
    if (frames == 1) printf("renderer: %s\n", GL(glGetString)(GL_RENDERER));
    unsigned result = swap_buffers(display, surface);
    // No work may cross either end of the timed frames.
    if (frames == UNTIMED_FRAMES || frames == last_frame) GL(glFinish)();
    struct timespec now;
    real_clock(CLOCK_MONOTONIC, &now);
    end = now.tv_sec + now.tv_nsec * 1e-9;
    if (frames == UNTIMED_FRAMES) start = end;
    if (frames == last_frame) report(), _exit(0);
    return result;
}

static bool is_swap(const char *name) {
    return !strcmp(name, "glXSwapBuffers") || !strcmp(name, "eglSwapBuffers");
}

static void *timed_get_address(const char *name) {
    if (!is_swap(name)) return get_address(name);
    swap_buffers = get_address(name);
    return timed_swap_buffers;
}

// Both programs open the driver themselves, so a preload can get between them only here.
void *dlsym(void *library, const char *name) {
    bool is_lookup = strstr(name, "GetProcAddress");
    // This is a tail call, so RTLD_NEXT still counts from the caller.
    if (!is_lookup && !is_swap(name)) return real_dlsym(library, name);
    void *found = real_dlsym(library, name);
    if (!found) return NULL;
    if (is_lookup) return get_address = found, timed_get_address;
    return swap_buffers = found, timed_swap_buffers;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    // Looking up a caller is slow, and nearly always gives the same answer.
    static _Thread_local void *callers[2];
    void *caller = __builtin_return_address(0);
    if (span && caller != callers[false] && caller != callers[true]) callers[is_in_program(caller)] = caller;
    if (caller != callers[true]) return real_clock(clock, now);
    double seconds = 1 + span * frames / last_frame;
    *now = (struct timespec){seconds, (seconds - (time_t)seconds) * 1e9};
    return 0;
}
