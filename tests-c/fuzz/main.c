// Runs seeded sequences of hostile calls, each in a process of its own. A sequence fails if it crashes, hangs, leaks,
// makes the library print anything (as a caught panic does), or has a refused call change the state.
#include "fuzz.h"

#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const char USAGE[] = "usage: fuzz [--seed FIRST] [--count SEQUENCES | --seconds LIMIT] [--quick]\n"
                            "The defaults are a seed from the clock and 1800 seconds. A sequence that fails is cut\n"
                            "down to the calls that matter and printed; --quick skips the cutting down.\n";

enum { SPARE_MEMORY = 512 << 20, MOST_FAILURES = 20 };

typedef struct {
    char text[400]; // empty if all is well
    bool hung;
} Verdict;

static size_t address_space;

static Verdict judge(const Sequence *sequence, bool print) {
    FILE *messages = tmpfile();
    fflush(stdout);
    pid_t child = fork();
    if (!child) {
        dup2(fileno(messages), STDERR_FILENO);
        // The cap turns absurd sizes into GL_OUT_OF_MEMORY, and the alarm ends a deadlock, which uses no CPU time.
        setrlimit(RLIMIT_AS, &(struct rlimit){address_space, address_space});
        alarm(600);
        print_calls = print;
        check_sequence(sequence);
        _exit(0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    Verdict verdict = {.hung = WIFSIGNALED(status) && (WTERMSIG(status) == SIGVTALRM || WTERMSIG(status) == SIGALRM)};
    rewind(messages);
    if (!fgets(verdict.text, sizeof verdict.text, messages) && status)
        snprintf(verdict.text, sizeof verdict.text, "%s\n",
                 verdict.hung          ? "a hang"
                 : WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                                       : "no result");
    fclose(messages);
    return verdict;
}

// Leaves out ever shorter runs of steps, for as long as the sequence still fails.
static void cut_down(Sequence *sequence) {
    for (int length = STEPS / 2; length; length /= 2)
        for (int first = 0; first < STEPS; first += length) {
            Sequence shorter = *sequence;
            for (int step = first; step < first + length && step < STEPS; step++) shorter.left_out[step] = true;
            if (memcmp(shorter.left_out, sequence->left_out, STEPS) && *judge(&shorter, false).text)
                *sequence = shorter;
        }
}

static bool passes(uint64_t seed, bool quick) {
    Sequence sequence = {.seed = seed};
    Verdict verdict = judge(&sequence, false);
    if (!*verdict.text) return true;
    printf("FAIL seed %" PRIu64 ": %s", seed, verdict.text);
    if (quick) return false;
    if (!verdict.hung) cut_down(&sequence);
    judge(&sequence, true);
    return false;
}

int main(int count, char **arguments) {
    static const struct option options[] = {
        {"seed", required_argument, NULL, 'f'},    {"count", required_argument, NULL, 'c'},
        {"seconds", required_argument, NULL, 's'}, {"quick", no_argument, NULL, 'q'},
        {"help", no_argument, NULL, 'h'},          {0}};
    time_t start = time(NULL);
    long seed = start * 1000, sequences = LONG_MAX, seconds = 1800;
    bool quick = false;
    for (int option; (option = getopt_long(count, arguments, "", options, NULL)) != -1;) switch (option) {
        case 'f': seed = atol(optarg); break;
        case 'c': sequences = atol(optarg), seconds = LONG_MAX; break;
        case 's': seconds = atol(optarg); break;
        case 'q': quick = true; break;
        default: return fputs(USAGE, stdout), option != 'h';
        }

    unsetenv("STRANDGL_DEBUG");
    address_space = reserve_client_memory() + SPARE_MEMORY;
    learn_accepted_calls();
    printf("%d commands, in sequences of %d calls from seed %ld\n", command_count, STEPS, seed);
    long passed = 0, failed = 0;
    while (passed + failed < sequences && time(NULL) - start < seconds && failed < MOST_FAILURES)
        *(passes(seed++, quick) ? &passed : &failed) += 1;
    printf("fuzz: %ld passed, %ld failed\n", passed, failed);
    return failed || !passed;
}
