// The memory that holds generated code. These tests read the process's mappings, so they cannot run under valgrind.
#include "support/shaders.h"

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

static const char WAVES[] = "void main() { gl_FragColor = floor(gl_FragCoord * gl_FragCoord.yxzw * 4.0) / 5.0; }";
enum { WAVES_AT_THE_CORNER = 0x333333cc };

// Executable memory that is no part of a file.
static long code_bytes(void) {
    long total = 0;
    char line[4096], access[5], name[2];
    FILE *maps = fopen("/proc/self/maps", "r");
    for (unsigned long start, end; fgets(line, sizeof line, maps);)
        if (sscanf(line, "%lx-%lx %4s %*s %*s %*s %1s", &start, &end, access, name) == 3 && access[2] == 'x')
            total += end - start;
    fclose(maps);
    return total;
}

// Gives `verdict` to each mmap and mprotect that asks for all of `access`.
static void watch_for(unsigned access, unsigned verdict) {
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, access),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, access, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, verdict),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    EXPECT(!prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0));
    EXPECT(!prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT(filter), filter}));
}

static GLuint draw_waves(void) {
    GLuint program = use_program("void main() { gl_Position = gl_Vertex; }", WAVES);
    glRectf(-1, -1, 1, 1);
    EXPECT_EQUAL(pixel_at(0, 0), WAVES_AT_THE_CORNER);
    EXPECT_NO_ERROR();
    return program;
}

TEST(code_is_never_writable_and_goes_with_its_program) {
    watch_for(PROT_WRITE | PROT_EXEC, SECCOMP_RET_KILL_PROCESS);
    for (int round = 0; round < 3; round++) {
        GLuint program = draw_waves();
        EXPECT_EQUAL(code_bytes() > 0, strstr((const char *)glGetString(GL_RENDERER), "avx") != NULL);
        glUseProgram(0);
        glDeleteProgram(program);
        EXPECT_EQUAL(code_bytes(), 0);
    }
}

TEST(shaders_are_interpreted_where_executable_memory_is_refused) {
    watch_for(PROT_EXEC, SECCOMP_RET_ERRNO | EACCES);
    draw_waves();
    EXPECT_EQUAL(code_bytes(), 0);
}

TEST(no_executable_memory_is_asked_for_when_the_variable_says_so) {
    setenv("STRANDGL_JIT", "0", true);
    watch_for(PROT_EXEC, SECCOMP_RET_KILL_PROCESS);
    draw_waves();
}
