// What the variations share: chance, points, polar coordinates and complex numbers.

#define PI 3.14159265f
#define TAU 6.28318531f
#define TINY 1e-10f // keeps a divisor from 0

static uint scramble(uint bits) {
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

static uint next_bits(void) {
    random_state += 0x9e3779b9u;
    return scramble(random_state);
}

// From 0 up to 1.
static real chance(void) {
    return real_of(next_bits() >> 8) * (1.0f / 16777216.0f);
}

// Two, with half the digits, and never 0.
static vec2 chance_pair(void) {
    uint bits = next_bits();
    return vec2((real_of(bits & 0xffffu) + 0.5f) * (1.0f / 65536.0f),
                (real_of(bits >> 16) + 0.5f) * (1.0f / 65536.0f));
}

// One of 0, 1, ... below |count|.
static real chance_branch(real count) {
    return floor(abs(count) * chance());
}

// A bell from -2 to 2.
static real chance_bell(void) {
    vec2 first = chance_pair(), second = chance_pair();
    return first.x + first.y + second.x + second.y - 2.0f;
}

static vec2 plus(vec2 a, vec2 b) {
    return vec2(a.x + b.x, a.y + b.y);
}

static vec2 minus(vec2 a, vec2 b) {
    return vec2(a.x - b.x, a.y - b.y);
}

static vec2 scaled(real factor, vec2 p) {
    return vec2(factor * p.x, factor * p.y);
}

// Each coordinate by its own factor.
static vec2 stretched(vec2 factors, vec2 p) {
    return vec2(factors.x * p.x, factors.y * p.y);
}

static vec2 swapped(vec2 p) {
    return vec2(p.y, p.x);
}

static real square_of(vec2 p) {
    return p.x * p.x + p.y * p.y;
}

static real radius_of(vec2 p) {
    return sqrt(square_of(p));
}

// In the direction of p, at this distance from the origin.
static vec2 toward(vec2 p, real radius) {
    return scaled(radius / radius_of(p), p);
}

// -1 below 0, and otherwise 1.
static real side(real x) {
    return pick(x < 0.0f, -1.0f, 1.0f);
}

// From -1/2 to 1/2. Chance stands in for the digits that a large angle has lost, which would
// otherwise send many points to one place.
static real turns_of(real angle) {
    real turns = angle * (1.0f / TAU), lost = min(abs(turns) * (1.0f / 8388608.0f), 1.0f);
    real digits = real_of(random_state + bits_of(turns) * 0x9e3779b9u) * (1.0f / 4294967296.0f);
    turns = turns - roundEven(turns) + lost * digits;
    return turns - roundEven(turns);
}

// For turns from -1/2 to 1/2.
static vec2 direction_of_turns(real turns) {
    real quarter = 0.25f - abs(turns), sine = sine_of_turns(0.25f - abs(quarter));
    return vec2(sine_of_turns(quarter), pick(turns < 0.0f, -sine, sine));
}

// The cosine and the sine.
static vec2 direction(real angle) {
    return direction_of_turns(turns_of(angle));
}

// The same, but quicker, for an angle that is known to be small or is the same for all points.
static vec2 bearing(real angle) {
    real turns = angle * (1.0f / TAU);
    return direction_of_turns(turns - roundEven(turns));
}

static vec2 chance_direction(void) {
    return direction_of_turns(chance() - 0.5f);
}

static real sine(real angle) {
    return direction(angle).y;
}

static real cosine(real angle) {
    return direction(angle).x;
}

static real tangent(real angle) {
    vec2 ray = direction(angle);
    return ray.y / ray.x;
}

static real angle_from_x(vec2 p) {
    return angle_of(p.y, p.x);
}

static real angle_from_y(vec2 p) {
    return angle_of(p.x, p.y);
}

// From 0 to pi, for cosines that rounding may have taken past 1.
static real arc_cosine(real x) {
    return angle_of(sqrt(max(1.0f - x * x, 0.0f)), x);
}

// With the sign of x, unlike mod().
static real signed_mod(real x, real y) {
    return x - y * trunc(x / y);
}

// Small numbers would be lost in log(1 + x).
static real log_1_plus(real x) {
    return pick(abs(x) < 0.01f, x * (1.0f - x * (0.5f - x / 3.0f)), log(1.0f + x));
}

// The same for sinh(), and neither may overflow.
static vec2 cosh_sinh(real x) {
    real grown = exp(clamp(x, -40.0f, 40.0f)), shrunk = 1.0f / grown;
    return vec2(0.5f * (grown + shrunk),
                0.5f * pick(abs(x) < 0.1f, x * (2.0f + x * x / 3.0f), grown - shrunk));
}

static vec2 conjugate(vec2 z) {
    return vec2(z.x, -z.y);
}

static vec2 times(vec2 a, vec2 b) {
    return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

static vec2 reciprocal(vec2 z) {
    return scaled(1.0f / square_of(z), conjugate(z));
}

static vec2 over(vec2 a, vec2 b) {
    return times(a, reciprocal(b));
}

static vec2 complex_log(vec2 z) {
    return vec2(0.5f * log(square_of(z)), angle_from_x(z));
}

static vec2 complex_exp(vec2 z) {
    return scaled(exp(z.x), direction(z.y));
}

static vec2 complex_cosh(vec2 z) {
    return stretched(cosh_sinh(z.x), direction(z.y));
}

static vec2 complex_sinh(vec2 z) {
    return stretched(swapped(cosh_sinh(z.x)), direction(z.y));
}

static vec2 complex_cos(vec2 z) {
    return conjugate(complex_cosh(swapped(z)));
}

static vec2 complex_sin(vec2 z) {
    return swapped(complex_sinh(swapped(z)));
}
