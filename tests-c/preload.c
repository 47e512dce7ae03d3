// A program that was linked against another libGL, with a run path to it, and gets strandgl by LD_PRELOAD.
#define _GNU_SOURCE
#include "support/round_trip.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define LINKED(name) .name = name,
static const Functions linked = {ROUND_TRIP_FUNCTIONS(LINKED)};

TEST(linked_calls_reach_strandgl) {
    expect_round_trip(&linked);
}

TEST(so_does_dlopen_of_every_name) {
    EXPECT(!dlerror());
    for (const char *const *name = LIBRARY_NAMES; *name; name++)
        if (dlsym(dlopen(*name, RTLD_NOW), "glTexSubImage1D") != glTexSubImage1D) fail(HERE, "%s is another", *name);
}

static void run_first_test_without_the_preload(void) {
    char program[4096] = "";
    EXPECT(readlink("/proc/self/exe", program, sizeof program - 1) > 0);
    unsetenv("LD_PRELOAD");
    EXPECT(dup2(STDERR_FILENO, STDOUT_FILENO) >= 0);
    execl(program, program, "linked_calls", NULL);
}

TEST(without_the_preload_they_reach_the_other_library) {
    EXPECT(in_child(run_first_test_without_the_preload));
    EXPECT_CONTAINS(take_stderr(), "the stand-in's glGetString was called");
}

static const char *output_of(const char *command, char text[static 4096]) {
    FILE *pipe = popen(command, "r");
    EXPECT(pipe);
    text[fread(text, 1, 4095, pipe)] = 0;
    EXPECT_EQUAL(pclose(pipe), 0);
    return text;
}

// The shell reports its own threads, signal handlers and open files, none of which loading may change.
TEST(programs_with_no_gl_notice_nothing) {
    static const char command[] =
        "ls / /proc/self/fd; grep -E '^(Threads|Sig(Ign|Cgt))' /proc/$$/status; env | grep -vc LD_PRELOAD";
    char with[4096], without[4096];
    output_of(command, with);
    unsetenv("LD_PRELOAD");
    EXPECT_CONTAINS(output_of(command, without), "Threads:\t1\n");
    EXPECT(!strcmp(with, without));
}
