// Another vendor's libGL.so.1, for preload.c to be linked against. It draws nothing, and every query fails.
#include <stdio.h>

#include "support/round_trip.h"

// The callers' arguments are never read, so one signature serves for every name.
#define STAND_IN(name)                                                                                                 \
    long stand_in_##name(void) __asm__(#name);                                                                         \
    long stand_in_##name(void) {                                                                                       \
        fputs("the stand-in's " #name " was called\n", stderr);                                                        \
        return 0;                                                                                                      \
    }

ROUND_TRIP_FUNCTIONS(STAND_IN)
