// For each kind of variation, a loop that adds it to the sums of some points. Part of step_body.h.
#ifndef DENSITY_CHAOS_CPU_VARIATION_LOOPS_H
#define DENSITY_CHAOS_CPU_VARIATION_LOOPS_H

#include <string.h>

#include "density/chaos/cpu/walkers.h"

#include "density/chaos/cpu/dialect.h"

// A formula need not read all that it is given.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include "density/variations/plane.glsl"

#include "density/variations/flam3.glsl"

#include "density/variations/blurs.glsl"
#include "density/variations/cells.glsl"
#include "density/variations/extra.glsl"
#pragma GCC diagnostic pop

static inline Floats load(const float *at) {
    Floats values;
    memcpy(&values, at, sizeof values);
    return values;
}

static inline void store(float *at, Floats values) {
    memcpy(at, &values, sizeof values);
}

// A state for the chances of each of the points from `first`, whatever the width of a vector.
static inline Uints seeds_from(uint32_t seed, int first) {
    static const uint32_t lanes[] = {0, 1, 2, 3, 4, 5, 6, 7};
    Uints places;
    memcpy(&places, lanes, sizeof places);
    return places * 0x2545f491U + (seed + (uint32_t)first * 0x2545f491U);
}

// `scratch` is as in Walkers.
typedef void VariationLoop(const VariationCall *call, float *const scratch[4], int count,
                           uint32_t seed);

// Calls a formula with as many of the arguments `a` as it takes.
// clang-format off
#define TAKES_0 Points, Floats
#define TAKES_1 TAKES_0, Floats
#define TAKES_2 TAKES_1, Floats
#define TAKES_3 TAKES_2, Floats
#define TAKES_4 TAKES_3, Floats
#define TAKES_5 TAKES_4, Floats
#define TAKES_6 TAKES_5, Floats
#define TAKES_7 TAKES_6, Floats
#define TAKES_8 TAKES_7, Floats
#define TAKES_9 TAKES_8, Floats
#define TAKES_10 TAKES_9, Floats
#define TAKES_11 TAKES_10, Floats
#define TAKES_12 TAKES_11, Floats
#define GIVEN_0 p, w
#define GIVEN_1 GIVEN_0, a[0]
#define GIVEN_2 GIVEN_1, a[1]
#define GIVEN_3 GIVEN_2, a[2]
#define GIVEN_4 GIVEN_3, a[3]
#define GIVEN_5 GIVEN_4, a[4]
#define GIVEN_6 GIVEN_5, a[5]
#define GIVEN_7 GIVEN_6, a[6]
#define GIVEN_8 GIVEN_7, a[7]
#define GIVEN_9 GIVEN_8, a[8]
#define GIVEN_10 GIVEN_9, a[9]
#define GIVEN_11 GIVEN_10, a[10]
#define GIVEN_12 GIVEN_11, a[11]
#define CASE(n, formula) Points (*)(TAKES_##n): \
    _Generic((formula), Points (*)(TAKES_##n): (formula), default: (Points (*)(TAKES_##n))0)(GIVEN_##n)
#define CALL(f) _Generic((f), CASE(0, f), CASE(1, f), CASE(2, f), CASE(3, f), CASE(4, f), CASE(5, f), \
    CASE(6, f), CASE(7, f), CASE(8, f), CASE(9, f), CASE(10, f), CASE(11, f), CASE(12, f))
// clang-format on
_Static_assert(VARIATION_PARAMS_MAX == 12, "CALL has a case for each count of arguments");

// With all its calls in line, what depends only on the arguments is computed before the loop.
#define KIND(name, ...)                                                                            \
    __attribute__((flatten)) static void loop_##name(                                              \
        const VariationCall *call, float *const scratch[4], int count, uint32_t seed) {            \
        const float *x = scratch[0], *y = scratch[1];                                              \
        float *sum_x = scratch[2], *sum_y = scratch[3];                                            \
        const Floats w = lanes_all(call->weight);                                                  \
        Floats a[VARIATION_PARAMS_MAX];                                                            \
        _Pragma("GCC unroll 12") for (int i = 0; i < VARIATION_PARAMS_MAX; i++) a[i] =             \
            lanes_all(call->arguments[i]);                                                         \
        for (int i = 0; i < count; i += LANES) {                                                   \
            random_state = seeds_from(seed, i);                                                    \
            const Points p = {load(x + i), load(y + i)}, part = CALL(v_##name);                    \
            store(sum_x + i, load(sum_x + i) + part.x);                                            \
            store(sum_y + i, load(sum_y + i) + part.y);                                            \
        }                                                                                          \
    }
#define ALIAS(...)
#include "flame/variation_table.h"

static VariationLoop *const VARIATION_LOOPS[] = {
#define KIND(name, ...) loop_##name,
#define ALIAS(name, formula, ...) loop_##formula,
#include "flame/variation_table.h"
};

#endif
