// Times one section of pixel transfers on strandgl, Mesa and memcpy. `make bench` runs it and reads its lines:
// the case, the three times in nanoseconds, and the allocations that strandgl made.
#include "workload.h"

#include <err.h>
#include <math.h>
#include <pthread.h>
#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CAREFUL_ROUNDS = 30 };

static Driver strandgl, mesa;
static regex_t selection;
static bool quick;
static int rounds;
static double batch_ns;

// clang-format off
#define PAIR(source, source_type, internal, ...) \
    {.format = GL_##source, .type = GL_##source_type, .internal_format = GL_##internal, __VA_ARGS__}
#define BYTES(...) PAIR(RGBA, UNSIGNED_BYTE, RGBA8, __VA_ARGS__)

static const Workload small_updates[] = {
    BYTES(), BYTES(.call = BY_NAME), BYTES(.call = FROM_BUFFER), PAIR(RGB, FLOAT, RGB8), BYTES(.call = COPY),
    BYTES(.call = IN_TURN, .other_textures = 1),
};

static const Workload same_formats[] = {
    BYTES(), PAIR(RED, UNSIGNED_BYTE, R8), PAIR(RGB, UNSIGNED_BYTE, RGB8), PAIR(RGBA, UNSIGNED_SHORT, RGBA16),
    PAIR(RGBA, HALF_FLOAT, RGBA16F), PAIR(RGBA, FLOAT, RGBA32F), PAIR(RGBA_INTEGER, UNSIGNED_INT, RGBA32UI),
    PAIR(RGBA, UNSIGNED_INT_2_10_10_10_REV, RGB10_A2), PAIR(DEPTH_COMPONENT, UNSIGNED_SHORT, DEPTH_COMPONENT16),
    BYTES(.call = FROM_BUFFER), BYTES(.call = COPY), BYTES(.call = READ_BACK),
};

static const Workload conversions[] = {
    // Swizzles, three channels and luminance
    PAIR(BGRA, UNSIGNED_BYTE, RGBA8), PAIR(ABGR_EXT, UNSIGNED_BYTE, RGBA8), PAIR(RGB, UNSIGNED_BYTE, RGBA8),
    PAIR(BGR, UNSIGNED_BYTE, RGB8), PAIR(RGBA, UNSIGNED_BYTE, R8), PAIR(LUMINANCE, UNSIGNED_BYTE, RGBA8),
    PAIR(LUMINANCE_ALPHA, UNSIGNED_BYTE, RGBA8),
    // Floats and halves
    PAIR(RGBA, FLOAT, RGBA8), PAIR(RGB, FLOAT, RGB8), PAIR(RED, FLOAT, R8), PAIR(RGBA, FLOAT, RGBA16),
    PAIR(RGBA, FLOAT, RGBA8_SNORM), PAIR(RGB, FLOAT, RGBA32F), PAIR(RGBA, UNSIGNED_BYTE, RGBA32F),
    PAIR(RGBA, FLOAT, RGBA16F), PAIR(RGBA, HALF_FLOAT, RGBA32F), PAIR(RGBA, HALF_FLOAT, RGBA8),
    // Shorts
    PAIR(RGBA, UNSIGNED_SHORT, RGBA8), PAIR(RGBA, UNSIGNED_BYTE, RGBA16), PAIR(RGBA, SHORT, RGBA32F),
    // Packed types and packed floats
    PAIR(RGB, UNSIGNED_SHORT_5_6_5, RGBA8), PAIR(RGBA, UNSIGNED_SHORT_4_4_4_4, RGBA8),
    PAIR(RGBA, UNSIGNED_INT_2_10_10_10_REV, RGBA16), PAIR(RGBA, FLOAT, RGB10_A2), PAIR(RGB, FLOAT, R11F_G11F_B10F),
    PAIR(RGB, FLOAT, RGB9_E5), PAIR(RGB, UNSIGNED_INT_10F_11F_11F_REV, RGBA32F),
    // Integers and depth
    PAIR(RGBA_INTEGER, INT, RGBA8I), PAIR(RGBA_INTEGER, UNSIGNED_BYTE, RGBA32UI), PAIR(RGBA_INTEGER, SHORT, RGBA16UI),
    PAIR(DEPTH_COMPONENT, FLOAT, DEPTH_COMPONENT16), PAIR(DEPTH_COMPONENT, FLOAT, DEPTH_COMPONENT24),
    PAIR(DEPTH_COMPONENT, UNSIGNED_SHORT, DEPTH_COMPONENT32F),
    // Swapped bytes, scale and bias
    PAIR(RGBA, UNSIGNED_SHORT, RGBA16, .mode = SWAPPED), PAIR(RGBA, UNSIGNED_SHORT, RGBA8, .mode = SWAPPED),
    BYTES(.mode = SCALED), PAIR(RGBA, FLOAT, RGBA8, .mode = SCALED),
    // Copies and readback
    PAIR(RGBA, UNSIGNED_BYTE, RGBA32F, .call = COPY), PAIR(RGBA, UNSIGNED_BYTE, LUMINANCE8, .call = COPY),
    PAIR(RGBA, FLOAT, RGBA8, .call = READ_BACK), PAIR(BGRA, UNSIGNED_BYTE, RGBA8, .call = READ_BACK),
    PAIR(RGBA, UNSIGNED_BYTE, RGBA32F, .call = READ_BACK),
};

static const Workload squares[] = {BYTES(), PAIR(RGB, UNSIGNED_BYTE, RGBA8), PAIR(RGBA, FLOAT, RGBA8)};
// clang-format on

static const char *describe(Workload work) {
    static const char *const calls[] = {[UPLOAD] = "",
                                        [BY_NAME] = " by name",
                                        [IN_TURN] = " by name, two textures in turn",
                                        [FROM_BUFFER] = " from a buffer",
                                        [UPLOAD_SQUARE] = "",
                                        [UPLOAD_THEN_DRAW] = " then a draw"};
    static const char *const modes[] = {[PLAIN] = "", [SWAPPED] = " swapped", [SCALED] = " scaled and biased"};
    static char name[160];
    const char *internal = find_internal_format(work.internal_format)->name;
    const char *format = find_format(work.format)->name, *type = find_type(work.type)->name;
    if (work.call == COPY)
        snprintf(name, sizeof name, "framebuffer to %s", internal);
    else if (work.call == READ_BACK)
        snprintf(name, sizeof name, "%s read as %s/%s", internal, format, type);
    else
        snprintf(name, sizeof name, "%s/%s to %s%s%s", format, type, internal, calls[work.call], modes[work.mode]);
    return name;
}

// Times a case if its name is selected. `format` makes the part of the name that follows the description.
__attribute__((format(printf, 2, 3))) static void measure(Workload work, const char *format, ...) {
    char name[240];
    int length = snprintf(name, sizeof name, "%s", describe(work));
    va_list values;
    va_start(values, format);
    vsnprintf(name + length, sizeof name - length, format, values);
    va_end(values);
    if (regexec(&selection, name, 0, NULL, 0)) return;
    Timing timing = race(&strandgl, &mesa, work, rounds, batch_ns);
    // Among thousands of hasty timings the worst would be noise, so a close race is run again with more care.
    if (rounds < CAREFUL_ROUNDS && timing.mesa < 1.2 * timing.strandgl)
        timing = race(&strandgl, &mesa, work, CAREFUL_ROUNDS, batch_ns);
    printf("%s\t%.2f\t%.2f\t%.2f\t%ld\n", name, timing.strandgl, timing.mesa, timing.memcpy, timing.allocations);
}

static Workload with_width(Workload work, int width) {
    work.width = width;
    return work;
}

static void small(void) {
    for (size_t i = 0; i < COUNT(small_updates); i++)
        for (int width = 1; width <= 256; width *= 16) {
            Workload work = with_width(small_updates[i], width);
            work.texture_width = 256;
            measure(work, ", width %d", width);
        }
}

static void same(void) {
    for (size_t i = 0; i < COUNT(same_formats); i++) measure(with_width(same_formats[i], WIDE), "%s", "");
}

static void convert(void) {
    for (size_t i = 0; i < COUNT(conversions); i++) measure(with_width(conversions[i], WIDE), "%s", "");
}

// Mesa refuses some legal packed types with GL_ABGR_EXT, which leaves no time to compare with.
static bool mesa_takes(const PixelFormat *format, const PixelType *type) {
    return format->value != GL_ABGR_EXT || !type->packed || strstr(type->name, "8_8") || strstr(type->name, "4_4");
}

static void sweep(void) {
    uint64_t seed = 1;
    rounds = 2, batch_ns = 3e4;
    EACH(internal, internal_formats)
        EACH(format, pixel_formats)
            EACH(type, pixel_types) {
                if (!is_legal_upload(internal, format, type) || !mesa_takes(format, type)) continue;
                if (quick && next_random(&seed) % 10) continue;
                measure((Workload){internal->value, format->value, type->value, .width = WIDE}, "%s", "");
            }
}

static void scaling(void) {
    static const Call calls[] = {UPLOAD, BY_NAME, UPLOAD_THEN_DRAW};
    for (size_t i = 0; i < COUNT(calls); i++) {
        for (int scale = 1; scale <= 100; scale *= 10)
            measure((Workload)BYTES(.call = calls[i], .width = 64, .texture_width = 160 * scale), ", texture size, %d",
                    scale);
        for (int scale = 1; scale <= 100; scale *= 10)
            measure((Workload)BYTES(.call = calls[i], .width = 64, .other_textures = 100 * scale),
                    ", texture count, %d", scale);
    }
    for (int scale = 1; scale <= 100; scale *= 10)
        measure((Workload)BYTES(.width = 160 * scale, .texture_width = WIDE), ", update width, %d", scale);
}

static void square(void) {
    for (size_t i = 0; i < COUNT(squares); i++) {
        Workload work = with_width(squares[i], 2048);
        work.call = UPLOAD_SQUARE;
        measure(with_width(squares[i], WIDE), ", %d", WIDE);
        measure(work, ", %d", 2048 * 2048);
    }
}

typedef struct {
    const Driver *gl;
    Workload work;
    pthread_barrier_t *start;
    double calls_per_ns;
} Worker;

static void *update_for_a_while(void *argument) {
    Worker *worker = argument;
    Canvas canvas = open_canvas(worker->gl, 64, 64);
    Prepared prepared = prepare(worker->gl, worker->work);
    pthread_barrier_wait(worker->start);
    long calls = 0, batch = 8 * WIDE / worker->work.width;
    double start = nanoseconds(), elapsed;
    for (; (elapsed = nanoseconds() - start) < 30 * batch_ns; calls += batch) repeat(&prepared, batch);
    worker->calls_per_ns = calls / elapsed;
    release(&prepared);
    close_canvas(worker->gl, canvas);
    return NULL;
}

// The best time for one call while `count` threads make calls, each in a context of its own.
static double time_on_threads(const Driver *gl, Workload work, int count) {
    double best = INFINITY;
    for (int round = 0; round < rounds / 3; round++) {
        pthread_barrier_t start;
        pthread_barrier_init(&start, NULL, count);
        pthread_t threads[count];
        Worker workers[count];
        for (int i = 0; i < count; i++) {
            workers[i] = (Worker){gl, work, &start, 0};
            pthread_create(&threads[i], NULL, update_for_a_while, &workers[i]);
        }
        double total = 0;
        for (int i = 0; i < count; i++) {
            pthread_join(threads[i], NULL);
            total += workers[i].calls_per_ns;
        }
        best = fmin(best, 1 / total);
    }
    return best;
}

static void threads(void) {
    static const Workload works[] = {BYTES(.width = 16), PAIR(RGBA, FLOAT, RGBA8, .width = WIDE)};
    for (size_t i = 0; i < COUNT(works); i++)
        for (int count = 1; count <= 2 && !regexec(&selection, describe(works[i]), 0, NULL, 0); count++)
            printf("%s of width %d, %d\t%.2f\t%.2f\t0\t0\n", describe(works[i]), works[i].width, count,
                   time_on_threads(&strandgl, works[i], count), time_on_threads(&mesa, works[i], count));
}

// Prints the nanoseconds from dlopen to the end of a first upload, and the process's peak resident KiB.
static int start_up(const char *library) {
    double start = nanoseconds();
    Driver gl = load_driver(library);
    open_canvas(&gl, 64, 64);
    Prepared prepared = prepare(&gl, (Workload)BYTES(.width = 256));
    repeat(&prepared, 1);
    double elapsed = nanoseconds() - start;
    release(&prepared);

    long peak = 0;
    char line[200];
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
    printf("%.0f\t%ld\n", elapsed, peak);
    return 0;
}

static void renderers(void) {
    printf("%s\n%s, %s\n", strandgl.glGetString(GL_RENDERER), mesa.glGetString(GL_RENDERER),
           strstr((const char *)mesa.glGetString(GL_VERSION), "Mesa"));
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*run)(void);
    } sections[] = {{"small", small},     {"same", same},           {"convert", convert},
                    {"sweep", sweep},     {"scaling", scaling},     {"square", square},
                    {"threads", threads}, {"renderers", renderers}, {0}};
    if (count < 3) errx(2, "usage: transfers LIBRARY SECTION [PATTERN [quick]]");
    if (!strcmp(arguments[2], "startup")) return start_up(arguments[1]);
    if (regcomp(&selection, count > 3 ? arguments[3] : "", REG_EXTENDED | REG_NOSUB)) errx(2, "bad pattern");
    quick = count > 4;
    rounds = quick ? 6 : CAREFUL_ROUNDS;
    batch_ns = quick ? 3e5 : 1e6;

    strandgl = load_driver(arguments[1]);
    open_canvas(&strandgl, WIDE, 4);
    require_renderer(&strandgl, "strandgl");
    mesa = load_driver(MESA);
    open_canvas(&mesa, WIDE, 4);
    require_renderer(&mesa, "llvmpipe");
    EACH(section, sections)
        if (!strcmp(section->name, arguments[2])) return section->run(), 0;
    errx(2, "no section is called %s", arguments[2]);
}
