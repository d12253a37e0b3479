// What lets the files of shaders/density/variations compile as C, for LANES points at a time: see
// dialect.glsl there. It takes over common names, so it comes after every other header.
#ifndef DENSITY_CHAOS_CPU_DIALECT_H
#define DENSITY_CHAOS_CPU_DIALECT_H

#include "field/lanes.h"

typedef uint32_t IN_LANES Uints;

// Each thread's chances, one stream for each lane. Whoever calls a variation seeds them.
static _Thread_local Uints random_state;

static inline Floats real_of(Uints bits) {
    return lanes_to_floats((Ints)bits);
}

static inline Uints bits_of(Floats x) {
    return (Uints)x;
}

static inline Points points_pick(Ints where, Points yes, Points no) {
    return (Points){lanes_pick(where, yes.x, no.x), lanes_pick(where, yes.y, no.y)};
}

static inline Floats with_sign_of(Floats size, Floats sign) {
    return (Floats)((Ints)size ^ ((Ints)sign & INT32_MIN));
}

// These polynomials are fitted to within 1e-6, and summed in halves so that less waits in line.
static inline Floats sine_of_turns(Floats x) {
    const Floats x2 = x * x, x4 = x2 * x2;
    return x * (6.28318528F - 41.3416807F * x2 +
                x4 * (81.6024807F - 76.5812846F * x2 + 39.7607221F * x4));
}

static inline Floats angle_of(Floats y, Floats x) {
    const Floats across = lanes_abs(x), up = lanes_abs(y);
    const Floats t = lanes_min(across, up) / lanes_max(lanes_max(across, up), lanes_all(1e-37F));
    const Floats t2 = t * t, t4 = t2 * t2;
    const Floats low = 0.999999898F - 0.333319597F * t2 + t4 * (0.199692354F - 0.14016585F * t2);
    const Floats high =
        0.0990609689F - 0.0593671008F * t2 + t4 * (0.0241661895F - 0.0046687733F * t2);
    Floats angle = t * (low + t4 * t4 * high);
    angle = lanes_pick(up > across, 1.57079633F - angle, angle);
    return with_sign_of(lanes_pick(x < 0, 3.14159265F - angle, angle), y);
}

static inline Floats exponential(Floats x) {
    const Floats doublings = lanes_clamp(1.44269504F * x, -126, 127);
    const Floats whole = lanes_round_even(doublings), f = doublings - whole, f2 = f * f;
    const Floats rest = 1 + 0.693147F * f +
                        f2 * (0.24022242F + 0.05550734F * f + f2 * (0.00967151F + 0.00132647F * f));
    return rest * lanes_power_of_two(lanes_to_ints(whole));
}

// For positive numbers. That of 0 is about -88.
static inline Floats logarithm(Floats x) {
    const Ints doublings = ((Ints)x - (Ints)lanes_all(0.70710678F)) >> 23;
    const Floats rest = (Floats)((Uints)x - ((Uints)doublings << 23));
    const Floats s = (rest - 1) / (rest + 1), s2 = s * s;
    return 0.69314718F * lanes_to_floats(doublings) +
           s * (2 + s2 * (0.66655622F + 0.41201995F * s2));
}

static inline Floats modulo(Floats x, Floats y) {
    return x - y * lanes_floor(x / y);
}

static inline Floats between(Floats from, Floats to, Floats share) {
    return from + (to - from) * share;
}

static inline Floats truncated(Floats x) {
    return with_sign_of(lanes_floor(lanes_abs(x)), x);
}

typedef Floats real;
typedef Points vec2;
#define uint Uints

#define real(x) ((x) - (Floats){0})
#define vec2(x, y) ((Points){real(x), real(y)})
#define pick(where, yes, no) lanes_pick(where, real(yes), real(no))
#define pick2 points_pick
#define both(first, second) ((first) & (second))
#define either(first, second) ((first) | (second))

#define abs(x) lanes_abs(x)
#define min(a, b) lanes_min(real(a), real(b))
#define max(a, b) lanes_max(real(a), real(b))
#define clamp(x, least, most) min(max(x, least), most)
#define mix(from, to, share) between(real(from), real(to), real(share))
#define floor(x) lanes_floor(x)
#define trunc(x) truncated(x)
#define roundEven(x) lanes_round_even(x)
#define fract(x) modulo(x, real(1))
#define mod(x, y) modulo(x, real(y))
#define sqrt(x) lanes_sqrt(real(x))
#define exp(x) exponential(x)
#define log(x) logarithm(x)
#define pow(x, y) exponential((y)*logarithm(x))

#endif
