// Hosts that restrict the process: a system call that is forbidden, and a thread that is pinned.
#define _GNU_SOURCE
#include "../support/strips.h"

#include <dirent.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static void forbid(int call) {
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    EXPECT(!prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0));
    EXPECT(!prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT(filter), filter}));
}

static void *share_and_update(void *share) {
    EXPECT(strandglMakeCurrent(strandglCreateContext(4, 6, 0, 1, 1, NULL, share)));
    glTextureSubImage1D(1, 0, 1, 1, PIXELS(GREEN));
    return NULL;
}

TEST(sharing_works_when_membarrier_is_forbidden_after_the_first_context) {
    StrandglContext *context = use_context(4, 6, 0, NULL);
    new_strip(2);
    forbid(SYS_membarrier);
    on_thread(share_and_update, context);
    upload(0, 0, 1, PIXELS(RED));
    EXPECT_TEXELS(RED, GREEN);
}

static cpu_set_t given;

// Draws enough to want helpers, and ends the process with the number of other threads that have every processor.
static void draw_and_count_helpers(void) {
    for (int i = 0; i < 4; i++) glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(600, 400), WHITE);
    int helpers = 0;
    DIR *threads = opendir("/proc/self/task");
    for (struct dirent *entry; (entry = readdir(threads));) {
        cpu_set_t allowed;
        pid_t thread = atoi(entry->d_name);
        if (thread && thread != getpid() && !sched_getaffinity(thread, sizeof allowed, &allowed))
            helpers += CPU_EQUAL(&allowed, &given);
    }
    _exit(helpers);
}

TEST(pinning_the_first_thread_costs_no_helpers) {
    EXPECT(!sched_getaffinity(0, sizeof given, &given));
    int unpinned = in_child(draw_and_count_helpers);
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    EXPECT(!sched_setaffinity(0, sizeof one, &one));
    EXPECT(WIFEXITED(unpinned));
    EXPECT_EQUAL(in_child(draw_and_count_helpers), unpinned);
}
