// Preloaded, this makes an animation repeatable: the clock, which also seeds the program's random numbers, advances
// only when a frame is shown. After FRAMES frames the program ends, saving the last as raw RGBA in LAST_FRAME if set.
#define _GNU_SOURCE
#include <GL/gl.h>
#include <dlfcn.h>
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 640, HEIGHT = 480, EPOCH = 1700000000, FRAMES_PER_SECOND = 10 };

static int frames;

int gettimeofday(struct timeval *now, void *zone) {
    (void)zone;
    *now = (struct timeval){EPOCH + frames / FRAMES_PER_SECOND,
                            frames % FRAMES_PER_SECOND * (1000000 / FRAMES_PER_SECOND)};
    return 0;
}

time_t time(time_t *copy) {
    time_t now = EPOCH + frames / FRAMES_PER_SECOND;
    return copy ? *copy = now : now;
}

// The program mixes this into its seed. Libraries get the real one, which they use to notice a fork.
pid_t getpid(void) {
    // The tracer asks at every GL call, and looking up a caller is slow.
    static void *_Atomic known_library;
    void *caller = __builtin_return_address(0);
    Dl_info found;
    if (caller != known_library && dladdr(caller, &found) && found.dli_fname == program_invocation_name) return 1234;
    known_library = caller;
    return syscall(SYS_getpid);
}

static void save_frame(const char *path) {
    static GLubyte pixels[HEIGHT][WIDTH][4];
    __typeof__(glReadPixels) *read_pixels = dlsym(RTLD_NEXT, "glReadPixels");
    read_pixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    FILE *file = fopen(path, "wb");
    if (!file || !fwrite(pixels, sizeof pixels, 1, file) || fclose(file)) err(1, "%s", path);
}

static unsigned swap_buffers(const char *name, void *display, void *surface) {
    int is_last = ++frames >= atoi(getenv("FRAMES"));
    if (is_last && getenv("LAST_FRAME")) save_frame(getenv("LAST_FRAME"));
    unsigned result = ((unsigned (*)(void *, void *))dlsym(RTLD_NEXT, name))(display, surface);
    if (is_last) exit(0);
    return result;
}

unsigned eglSwapBuffers(void *display, void *surface) {
    return swap_buffers("eglSwapBuffers", display, surface);
}

void glXSwapBuffers(void *display, void *drawable) {
    swap_buffers("glXSwapBuffers", display, drawable);
}

// apitrace 11 records this call but cannot replay it, and would draw into no window at all.
void *eglCreatePlatformWindowSurface(void *display, void *config, unsigned long *window, const void *attributes) {
    (void)attributes;
    void *(*create)(void *, void *, unsigned long, const int *) = dlsym(RTLD_NEXT, "eglCreateWindowSurface");
    return create(display, config, *window, NULL);
}

// xscreensaver asks for an OpenGL ES config and then uses desktop GL, but a replay would take it at its word.
unsigned eglChooseConfig(void *display, const int *attributes, void **configs, int size, int *count) {
    enum { NONE = 0x3038, RENDERABLE_TYPE = 0x3040, OPENGL_BIT = 8, MAX_LENGTH = 128 };
    int desktop[MAX_LENGTH + 1], at = 0;
    for (; at < MAX_LENGTH && attributes[at] != NONE; at += 2) {
        desktop[at] = attributes[at];
        desktop[at + 1] = attributes[at] == RENDERABLE_TYPE ? OPENGL_BIT : attributes[at + 1];
    }
    desktop[at] = NONE;
    return ((__typeof__(eglChooseConfig) *)dlsym(RTLD_NEXT, "eglChooseConfig"))(display, desktop, configs, size, count);
}
