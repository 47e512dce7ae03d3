#include "check.h"

#include <libgen.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_TESTS = 1000, SECONDS_FOR_A_TEST = 300 };

static struct {
    char name[120];
    void (*body)(void);
} tests[MOST_TESTS];
static int test_count;

void add_test(const char *file, const char *name, void (*body)(void)) {
    if (test_count == MOST_TESTS) abort();
    snprintf(tests[test_count].name, sizeof tests->name, "%s: %s", strrchr(file, '/') + 1, name);
    tests[test_count++].body = body;
}

void fail(const char *file, int line, const char *format, ...) {
    va_list values;
    va_start(values, format);
    printf("%s:%d: ", file, line);
    vprintf(format, values);
    printf("\n");
    fflush(stdout);
    _exit(1);
}

void expect_equal(const char *file, int line, const char *what, long long actual, long long expected) {
    if (actual != expected)
        fail(file, line, "%s is %lld (%#llx), not %lld (%#llx)", what, actual, actual, expected, expected);
}

void expect_contains(const char *file, int line, const char *text, const char *part) {
    if (!text || !strstr(text, part)) fail(file, line, "no \"%s\" in \"%s\"", part, text ?: "(null)");
}

void expect_bytes(const char *file, int line, const void *actual, const void *expected, size_t bytes, size_t each) {
    for (size_t at = 0; at < bytes; at += each) {
        unsigned long long is = 0, should_be = 0;
        memcpy(&is, (const char *)actual + at, each);
        memcpy(&should_be, (const char *)expected + at, each);
        if (is != should_be) fail(file, line, "value %zu is %#llx, not %#llx", at / each, is, should_be);
    }
}

// Standard error is a file that the runner and its children share.
const char *take_stderr(void) {
    static char text[1 << 14];
    ssize_t length = pread(STDERR_FILENO, text, sizeof text - 1, 0);
    if (length < 0 || ftruncate(STDERR_FILENO, 0) || lseek(STDERR_FILENO, 0, SEEK_SET)) fail(HERE, "lost stderr");
    text[length] = 0;
    return text;
}

void expect_message(const char *file, int line, const char *part) {
    const char *text = take_stderr();
    if (strncmp(text, "strandgl: ", 10) || strchr(text, '\n') != text + strlen(text) - 1)
        fail(file, line, "expected one strandgl: line on stderr, not \"%s\"", text);
    expect_contains(file, line, text, part);
}

void *on_thread(void *(*body)(void *), void *argument) {
    pthread_t thread;
    EXPECT(!pthread_create(&thread, NULL, body, argument) && !pthread_join(thread, &argument));
    return argument;
}

int in_child(void (*body)(void)) {
    fflush(stdout);
    pid_t child = fork();
    if (!child) {
        alarm(SECONDS_FOR_A_TEST);
        body();
        exit(0);
    }
    int status;
    EXPECT(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

int main(int count, char **arguments) {
    // The tests set these themselves.
    unsetenv("STRANDGL_DEBUG");
    unsetenv("STRANDGL_MODE");
    unsetenv("STRANDGL_MAX_VERSION");
    FILE *messages = tmpfile();
    EXPECT(messages && dup2(fileno(messages), STDERR_FILENO) >= 0);

    int passed = 0, failed = 0;
    for (int i = 0; i < test_count; i++) {
        if (count > 1 && !strstr(tests[i].name, arguments[1])) continue;
        int status = in_child(tests[i].body);
        const char *unexpected = take_stderr();
        if (WIFSIGNALED(status)) printf("%s\n", strsignal(WTERMSIG(status)));
        if (*unexpected) printf("on stderr: %s", unexpected);
        if (status || *unexpected) printf("FAIL %s\n", tests[i].name);
        *(status || *unexpected ? &failed : &passed) += 1;
    }
    fclose(messages);
    printf("%s: %d passed, %d failed\n", basename(arguments[0]), passed, failed);
    return failed || !passed;
}
