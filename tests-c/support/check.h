// A small test runner. Each test has a process of its own, so it starts with no context, and a crash or a hang fails
// that test alone. So does any line on stderr that the test did not expect. An argument selects tests by name.
#pragma once

#include <stdbool.h>
#include <stddef.h>

void add_test(const char *file, const char *name, void (*body)(void));

#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void add_##name(void) {                                                        \
        add_test(__FILE__, #name, name);                                                                               \
    }                                                                                                                  \
    static void name(void)

__attribute__((noreturn, format(printf, 3, 4))) void fail(const char *file, int line, const char *format, ...);

#define HERE __FILE__, __LINE__
#define EXPECT(condition) ((condition) ? (void)0 : fail(HERE, "expected %s", #condition))
#define EXPECT_EQUAL(actual, expected) expect_equal(HERE, #actual, (long long)(actual), (long long)(expected))
#define EXPECT_CONTAINS(text, part) expect_contains(HERE, (const char *)(text), part)
// Compares memory with a list of values of some type.
#define EXPECT_VALUES(actual, type, ...)                                                                               \
    expect_bytes(HERE, actual, (const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__}), sizeof(type))
// Takes what was written to stderr so far, which must be one `strandgl:` line that holds `part`.
#define EXPECT_MESSAGE(part) expect_message(HERE, part)

void expect_equal(const char *file, int line, const char *what, long long actual, long long expected);
void expect_contains(const char *file, int line, const char *text, const char *part);
void expect_bytes(const char *file, int line, const void *actual, const void *expected, size_t bytes, size_t each);
void expect_message(const char *file, int line, const char *part);

// Takes what was written to stderr since the last call.
const char *take_stderr(void);
// Runs a function on a new thread and waits for its result.
void *on_thread(void *(*body)(void *), void *argument);
// Runs a function in a forked child, and gives the child's wait status.
int in_child(void (*body)(void));
