// Arithmetic on four numbers at once. The operators come from the compiler's vector types.
#ifndef FIELD_LANES_H
#define FIELD_LANES_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { LANES = 4 };
#define IN_LANES __attribute__((vector_size(16)))

typedef float IN_LANES Floats;
// A comparison gives these: -1 where it holds, and 0 elsewhere.
typedef int32_t IN_LANES Ints;

typedef struct {
    Floats x, y;
} Points;

static inline Floats lanes_all(float value) {
    return (Floats){value, value, value, value};
}

static inline Floats lanes_pick(Ints where, Floats yes, Floats no) {
    return (Floats)(((Ints)yes & where) | ((Ints)no & ~where));
}

#ifdef __SSE__
static inline Floats lanes_max(Floats a, Floats b) {
    return _mm_max_ps(a, b);
}

static inline Floats lanes_min(Floats a, Floats b) {
    return _mm_min_ps(a, b);
}

static inline bool lanes_any(Ints where) {
    return _mm_movemask_ps((Floats)where) != 0;
}
#else
static inline Floats lanes_max(Floats a, Floats b) {
    return lanes_pick(a > b, a, b);
}

static inline Floats lanes_min(Floats a, Floats b) {
    return lanes_pick(a < b, a, b);
}

static inline bool lanes_any(Ints where) {
    return (where[0] | where[1] | where[2] | where[3]) != 0;
}
#endif

static inline Floats lanes_clamp(Floats values, float least, float most) {
    return lanes_min(lanes_max(values, lanes_all(least)), lanes_all(most));
}

static inline Floats lanes_abs(Floats values) {
    return (Floats)((Ints)values & INT32_MAX);
}

// Rounds towards zero.
static inline Ints lanes_to_ints(Floats values) {
    return __builtin_convertvector(values, Ints);
}

static inline Floats lanes_to_floats(Ints values) {
    return __builtin_convertvector(values, Floats);
}

// The binary logarithm of positive numbers, rounded down.
static inline Ints lanes_exponent(Floats values) {
    return ((Ints)values >> 23) - 127;
}

static inline Floats lanes_power_of_two(Ints exponents) {
    return (Floats)((exponents + 127) << 23);
}

// The natural logarithm of positive numbers, to about five digits.
static inline Floats lanes_log(Floats values) {
    const Ints exponents = lanes_exponent(values * 1.41421356F);
    const Floats rest = values * lanes_power_of_two(-exponents);
    const Floats s = (rest - 1) / (rest + 1), square = s * s;
    return lanes_to_floats(exponents) * 0.69314718F + s * (2 + square * (2.0F / 3 + square * 0.4F));
}

static inline void lanes_transpose(Floats rows[LANES]) {
    const Floats a = rows[0], b = rows[1], c = rows[2], d = rows[3];
    const Floats left = {a[0], b[0], a[1], b[1]}, lower_left = {c[0], d[0], c[1], d[1]};
    const Floats right = {a[2], b[2], a[3], b[3]}, lower_right = {c[2], d[2], c[3], d[3]};
    rows[0] = (Floats){left[0], left[1], lower_left[0], lower_left[1]};
    rows[1] = (Floats){left[2], left[3], lower_left[2], lower_left[3]};
    rows[2] = (Floats){right[0], right[1], lower_right[0], lower_right[1]};
    rows[3] = (Floats){right[2], right[3], lower_right[2], lower_right[3]};
}

#endif
