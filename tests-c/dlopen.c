// A program that knows no GL at link time. The library's names are on its search path.
#define _GNU_SOURCE
#include "support/round_trip.h"

#include <dlfcn.h>
#include <pthread.h>

typedef void *Lookup(const char *name);

static void *open_library(const char *name) {
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (!library) fail(HERE, "%s", dlerror());
    return library;
}

static Functions load(void *library) {
#define LOAD(name) .name = dlsym(library, #name),
    return (Functions){ROUND_TRIP_FUNCTIONS(LOAD)};
}

TEST(dlsym_gives_working_functions) {
    EXPECT(!dlsym(RTLD_DEFAULT, "glTexSubImage1D"));
    Functions gl = load(open_library("libGL.so.1"));
    expect_round_trip(&gl);
}

TEST(every_name_is_the_one_library) {
    void *library = open_library("libGL.so.1");
    for (const char *const *name = LIBRARY_NAMES; *name; name++) EXPECT(open_library(*name) == library);
}

TEST(every_lookup_agrees_with_dlsym) {
    static const char *const lookups[] = {"strandglGetProcAddress", "OSMesaGetProcAddress", "glXGetProcAddress",
                                          "glXGetProcAddressARB", "eglGetProcAddress"};
    static const char *const names[] = {"glTexSubImage1D", "glTexSubImage1DEXT", "glCreateShader"};
    void *library = open_library("libGL.so.1");
    for (size_t i = 0; i < sizeof lookups / sizeof *lookups; i++) {
        Lookup *lookup = dlsym(library, lookups[i]);
        EXPECT(lookup && !lookup("glNonsense") && !lookup("") && !lookup("malloc") && !lookup(NULL));
        for (size_t j = 0; j < sizeof names / sizeof *names; j++)
            if (!lookup(names[j]) || lookup(names[j]) != dlsym(library, names[j]))
                fail(HERE, "%s(\"%s\") is not what dlsym gives", lookups[i], names[j]);
    }
}

static pthread_barrier_t barrier;

static void *use_then_linger(void *gl) {
    expect_round_trip(gl);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier); // the library is closed between these two
    return NULL;
}

TEST(closing_and_reopening_with_threads_alive) {
    pthread_barrier_init(&barrier, NULL, 2);
    for (int round = 0; round < 3; round++) {
        void *library = open_library("libGL.so.1");
        Functions gl = load(library);
        pthread_t thread;
        EXPECT(!pthread_create(&thread, NULL, use_then_linger, &gl));
        expect_round_trip(&gl);
        pthread_barrier_wait(&barrier);
        EXPECT(!dlclose(library));
        pthread_barrier_wait(&barrier);
        pthread_join(thread, NULL);
    }
}
