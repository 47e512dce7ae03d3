// Preloaded, this makes an animation repeatable: the clock, which also seeds the program's random numbers, advances
// only when a frame is shown. After FRAMES frames the program ends, saving the last as raw RGBA in LAST_FRAME if set.
#define _GNU_SOURCE
#include <GL/gl.h>
#include <dlfcn.h>
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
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
    Dl_info caller;
    if (dladdr(__builtin_return_address(0), &caller) && caller.dli_fname == program_invocation_name) return 1234;
    return ((__typeof__(getpid) *)dlsym(RTLD_NEXT, "getpid"))();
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
