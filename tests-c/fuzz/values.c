// Chooses argument values.
#include "fuzz.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#define ONE_OF(random, type, ...) (((const type[]){__VA_ARGS__})[below(random, COUNT(((const type[]){__VA_ARGS__})))])

enum { HIGHEST_LEVEL = 9 };

int below(Random *random, int limit) {
    return next_random(random) % limit;
}

static int64_t random_whole(Random *random, bool tame) {
    if (tame) return ONE_OF(random, int, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 4, 8, 16, below(random, 40));
    switch (below(random, 5)) {
    case 0: return below(random, 80) - 40;
    case 1: return ((int64_t)1 << below(random, 33)) + below(random, 3) - 1;
    case 2: return ONE_OF(random, int64_t, INT_MIN, INT_MIN + 1, INT_MAX, INT_MAX - 1, INT64_MAX, INT64_MIN, -1, -2);
    case 3: return INT_MAX - below(random, 40);
    default: return (int32_t)next_random(random) >> below(random, 32);
    }
}

static double random_real(Random *random, bool tame) {
    if (tame)
        return ONE_OF(random, double, 0, 1, 1, -1, 0.5, below(random, 20), below(random, 2001) / 1000.0 - 1,
                      below(random, 1001) / 1000.0);
    double sign = below(random, 2) ? 1 : -1;
    return sign * ONE_OF(random, double, NAN, INFINITY, 0, FLT_MAX, DBL_MAX, FLT_MIN, 1e-42, 2147483648.0, 16777216,
                         ldexp(1 + below(random, 100) / 100.0, below(random, 80) - 30), below(random, 2000));
}

static GLenum member(Random *random, const Group *group) {
    return group->members[below(random, group->count)].value;
}

// The registry's groups miss some values, so even a tame enum may come from outside its group.
static int64_t random_enum(Random *random, const Group *group, bool tame) {
    if (below(random, tame ? 6 : 2)) return member(random, group);
    return tame || below(random, 2) ? member(random, &any_enums) + !below(random, 8) : random_whole(random, false);
}

static int64_t random_integer(Random *random, const Parameter *parameter, bool tame) {
    switch (parameter->meaning) {
    case ENUM:
    case SETTING: return random_enum(random, parameter->group, tame);
    case BITS: {
        GLbitfield bits = tame || below(random, 2) ? 0 : random_whole(random, false);
        for (int count = below(random, 4); count; count--) bits |= member(random, parameter->group);
        return bits;
    }
    case PROGRAM:
        if (below(random, 2)) return FIRST_LATER_PROGRAM + below(random, LATER_PROGRAMS_END - FIRST_LATER_PROGRAM);
        // fall through
    case NAME:
        return tame || below(random, 2) ? below(random, below(random, 3) ? OBJECTS + 2 : 3 * OBJECTS)
                                        : random_whole(random, false);
    case AMOUNT:
        return tame ? random_whole(random, true) : ONE_OF(random, int, -1, -9, below(random, 70), below(random, 300));
    case REPEATS: return below(random, 6) - !tame;
    case GROUPS: return tame ? below(random, 5) : ONE_OF(random, int, 0, 7, MAX_GROUP_COUNT + 1, INT_MIN, -1);
    case CAPACITY: return tame ? 1 << 20 : ONE_OF(random, int, INT_MIN, -1, 0, below(random, 70), 1 << 26);
    default: return random_whole(random, tame);
    }
}

Value random_value(Random *random, const Parameter *parameter, bool tame) {
    // The lowest bit of a pointer's seed says whether what it points to is tame.
    if (parameter->passing != BY_VALUE) return (Value){.whole = (int64_t)next_random(random) << 1 | tame};
    if (parameter->meaning == LEVEL) {
        double level = random_real(random, tame);
        return (Value){.real = level > HIGHEST_LEVEL ? HIGHEST_LEVEL : level};
    }
    bool is_number = parameter->meaning == REAL || (parameter->meaning == SETTING && !below(random, 4));
    if (parameter->is_real)
        return (Value){.real = is_number ? random_real(random, tame) : random_integer(random, parameter, tame)};
    int64_t whole = is_number ? random_whole(random, tame) : random_integer(random, parameter, tame);
    return (Value){.whole = parameter->size == 8 ? whole : (int32_t)whole};
}

Call random_call(Random *random, const Command *command, bool tame) {
    Call call = {.command = command};
    for (int i = 0; i < command->count; i++)
        call.values[i] = random_value(random, &command->parameters[i], tame || below(random, 2));
    return call;
}

void fill_array(void *array, size_t bytes, const Parameter *parameter, Random random) {
    Parameter element = *parameter;
    element.passing = BY_VALUE;
    bool tame = random & 1;
    for (size_t at = 0; at < bytes; at += element.size) {
        Value value = random_value(&random, &element, tame || below(&random, 3));
        float single = element.is_real ? value.real : 0;
        memcpy((char *)array + at, element.is_real && element.size == 4 ? (void *)&single : &value, element.size);
    }
}
