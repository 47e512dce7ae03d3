#include "../tests-c/support/heap.h"
#include "workload.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static _Thread_local long allocations;

void heap_changed(int blocks) {
    allocations += blocks > 0;
}

double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e9 + now.tv_nsec;
}

// A driver's prepared call or, if there is none, a memcpy.
typedef struct {
    const Prepared *prepared;
    void *to, *from;
    size_t bytes;
    long batch, allocations;
    double best;
} Contestant;

static double time_batch(Contestant *contestant) {
    static void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    long before = allocations;
    double start = nanoseconds();
    if (contestant->prepared)
        repeat(contestant->prepared, contestant->batch);
    else
        for (long i = 0; i < contestant->batch; i++) copy(contestant->to, contestant->from, contestant->bytes);
    double each = (nanoseconds() - start) / contestant->batch;
    contestant->allocations += allocations - before;
    return each;
}

// The first call touches the memory and builds what the driver caches, so it does not count.
static void warm_up(Contestant *contestant, double batch_ns) {
    contestant->batch = 1;
    time_batch(contestant);
    while ((contestant->best = time_batch(contestant)) * contestant->batch < batch_ns / 4) contestant->batch *= 4;
    contestant->batch = ceil(batch_ns / contestant->best);
    contestant->allocations = 0;
}

static void *aligned_block(size_t bytes) {
    void *block;
    if (posix_memalign(&block, 64, bytes)) abort();
    return memset(block, 1, bytes);
}

Timing race(const Driver *strandgl, const Driver *mesa, Workload work, int rounds, double batch_ns) {
    Prepared ours = prepare(strandgl, work), theirs = prepare(mesa, work);
    size_t bytes = ours.client_bytes > ours.texture_bytes ? ours.client_bytes : ours.texture_bytes;
    Contestant contestants[] = {
        {.prepared = &ours},
        {.prepared = &theirs},
        {.to = aligned_block(bytes), .from = aligned_block(bytes), .bytes = bytes},
    };
    for (size_t i = 0; i < COUNT(contestants); i++) warm_up(&contestants[i], batch_ns);
    while (rounds--)
        for (size_t i = 0; i < COUNT(contestants); i++)
            contestants[i].best = fmin(contestants[i].best, time_batch(&contestants[i]));
    release(&ours);
    release(&theirs);
    free(contestants[2].to);
    free(contestants[2].from);
    return (Timing){contestants[0].best, contestants[1].best, contestants[2].best, contestants[0].allocations};
}
