// Preloaded, this makes a game repeatable however it shows its frames: the clock advances a step each time that the
// program itself reads it. At reading number STOP_AT the program says "stopped" and waits, with its window as it is.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { EPOCH = 1700000000, MILLISECONDS_A_STEP = 100 };

static unsigned next_reading(void) {
    static int readings;
    if (++readings < atoi(getenv("STOP_AT"))) return readings * MILLISECONDS_A_STEP;
    puts("stopped");
    fflush(stdout);
    for (;;) pause();
}

// Libraries get the real time, so that a driver which reads the clock does not move the animation.
static bool is_in_program(void *caller) {
    Dl_info found;
    return dladdr(caller, &found) && found.dli_fname == program_invocation_name;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    if (!is_in_program(__builtin_return_address(0))) return syscall(SYS_clock_gettime, clock, now);
    unsigned milliseconds = next_reading();
    *now = (struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000};
    return 0;
}

unsigned SDL_GetTicks(void) {
    if (is_in_program(__builtin_return_address(0))) return next_reading();
    return ((__typeof__(SDL_GetTicks) *)dlsym(RTLD_NEXT, "SDL_GetTicks"))();
}

// Programs seed their random numbers with this.
time_t time(time_t *copy) {
    return copy ? *copy = EPOCH : EPOCH;
}
