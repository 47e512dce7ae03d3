#include "heap.h"

#include <errno.h>
#include <stdlib.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

static void *counted(void *block) {
    if (block) heap_changed(1);
    return block;
}

void *malloc(size_t size) {
    return counted(__libc_malloc(size));
}

void *calloc(size_t count, size_t size) {
    return counted(__libc_calloc(count, size));
}

void *realloc(void *old, size_t size) {
    void *block = counted(__libc_realloc(old, size));
    if (old && (block || !size)) heap_changed(-1);
    return block;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    return (*block = counted(__libc_memalign(alignment, size))) ? 0 : ENOMEM;
}

void free(void *block) {
    if (block) heap_changed(-1);
    __libc_free(block);
}
