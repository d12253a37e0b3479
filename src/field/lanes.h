// Arithmetic on four numbers at once, or on eight in a file that is built with LANES_WIDE and AVX2.
// The operators come from the compiler's vector types. Every processor gets the same results.
#ifndef FIELD_LANES_H
#define FIELD_LANES_H

#include <stdbool.h>
#include <stdint.h>

#if defined(LANES_WIDE)
#include <immintrin.h>
#define LANES_X86(name) _mm256_##name##_ps
enum { LANES = 8 };
#elif defined(__SSE2__)
#include <emmintrin.h>
#define LANES_X86(name) _mm_##name##_ps
enum { LANES = 4 };
#else
enum { LANES = 4 };
#endif

#define IN_LANES __attribute__((vector_size(4 * LANES)))

typedef float IN_LANES Floats;
// A comparison gives these: -1 where it holds, and 0 elsewhere.
typedef int32_t IN_LANES Ints;

typedef struct {
    Floats x, y;
} Points;

static inline Floats lanes_all(float value) {
    return value - (Floats){0};
}

static inline Floats lanes_pick(Ints where, Floats yes, Floats no) {
#ifdef LANES_WIDE
    return _mm256_blendv_ps(no, yes, (Floats)where);
#else
    return (Floats)(((Ints)yes & where) | ((Ints)no & ~where));
#endif
}

#ifdef LANES_X86
static inline Floats lanes_max(Floats a, Floats b) {
    return LANES_X86(max)(a, b);
}

static inline Floats lanes_min(Floats a, Floats b) {
    return LANES_X86(min)(a, b);
}

static inline bool lanes_any(Ints where) {
    return LANES_X86(movemask)((Floats)where) != 0;
}

static inline Floats lanes_sqrt(Floats values) {
    return LANES_X86(sqrt)(values);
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

static inline Floats lanes_sqrt(Floats values) {
    for (int i = 0; i < LANES; i++)
        values[i] = __builtin_sqrtf(values[i]);
    return values;
}
#endif

static inline Floats lanes_clamp(Floats values, float least, float most) {
    return lanes_min(lanes_max(values, lanes_all(least)), lanes_all(most));
}

static inline Floats lanes_abs(Floats values) {
    return (Floats)((Ints)values & INT32_MAX);
}

#ifdef LANES_WIDE
static inline Floats lanes_round_even(Floats values) {
    return _mm256_round_ps(values, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

static inline Floats lanes_floor(Floats values) {
    return _mm256_floor_ps(values);
}
#else
// From 2^23 up, a float has no fraction.
static inline Floats lanes_round_even(Floats values) {
    const Floats sizes = lanes_abs(values);
    const Floats rounded = lanes_pick(sizes < 0x1p23F, sizes + 0x1p23F - 0x1p23F, sizes);
    return (Floats)((Ints)rounded | ((Ints)values & INT32_MIN));
}

static inline Floats lanes_floor(Floats values) {
    const Floats rounded = lanes_round_even(values);
    return rounded - (Floats)((rounded > values) & (Ints)lanes_all(1));
}
#endif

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

#ifdef LANES_WIDE
static inline void lanes_transpose(Floats rows[LANES]) {
    Floats pairs[LANES], fours[LANES];
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i += 2) {
        pairs[i] = _mm256_unpacklo_ps(rows[i], rows[i + 1]);
        pairs[i + 1] = _mm256_unpackhi_ps(rows[i], rows[i + 1]);
    }
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i += 2) {
        const int from = (i & 4) + i / 2 % 2;
        fours[i] = _mm256_shuffle_ps(pairs[from], pairs[from + 2], 0x44);
        fours[i + 1] = _mm256_shuffle_ps(pairs[from], pairs[from + 2], 0xee);
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        rows[i] = _mm256_permute2f128_ps(fours[i], fours[i + 4], 0x20);
        rows[i + 4] = _mm256_permute2f128_ps(fours[i], fours[i + 4], 0x31);
    }
}
#else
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

#endif
