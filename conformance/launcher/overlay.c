// A preload like a frame-rate overlay: it wraps a GL function, and hooks dlsym to hand out its wrapper.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static void *real_dlsym(void *library, const char *name) {
    void *(*function)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    void *volatile found = function(library, name); // not a tail call, so that RTLD_NEXT counts from here
    return found;
}

void glBindTexture(unsigned target, unsigned texture) {
    puts("the overlay saw glBindTexture");
    ((__typeof__(glBindTexture) *)real_dlsym(RTLD_NEXT, "glBindTexture"))(target, texture);
}

void *dlsym(void *library, const char *name) {
    return strcmp(name, "glBindTexture") ? real_dlsym(library, name) : glBindTexture;
}
