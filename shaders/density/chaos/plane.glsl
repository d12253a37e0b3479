// What the variations share: chance, polar coordinates and complex numbers.

const float PI = 3.14159265, TAU = 6.28318531;
const float TINY = 1e-10; // keeps a divisor from 0

uint scramble(uint bits) {
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

uint random_state;

// From 0 up to 1.
float random() {
    random_state += 0x9e3779b9u;
    return float(int(scramble(random_state) >> 8)) * (1.0 / 16777216.0);
}

// Two, with half the digits, and never 0.
vec2 random_pair() {
    random_state += 0x9e3779b9u;
    uint bits = scramble(random_state);
    return (vec2(int(bits & 0xffffu), int(bits >> 16)) + 0.5) * (1.0 / 65536.0);
}

// One of 0, 1, ... below |count|.
float random_branch(float count) {
    return floor(abs(count) * random());
}

// A bell from -2 to 2.
float random_bell() {
    return dot(random_pair() + random_pair(), vec2(1.0)) - 2.0;
}

// From -1/2 to 1/2. Chance stands in for the digits that a large angle has lost, which would
// otherwise send many points to one place.
float turns_of(float angle) {
    float turns = angle * (1.0 / TAU), lost = min(abs(turns) * exp2(-23.0), 1.0);
    turns = turns - roundEven(turns) + lost * exp2(-32.0) * float(int(random_state));
    return turns - roundEven(turns);
}

// A GPU has circuits for these. In software a step waits on one long chain of operations, so these
// polynomials, which are fitted to within 1e-6, are summed in halves.
#ifdef SOFTWARE
vec2 direction(float angle) {
    float turns = turns_of(angle);
    vec2 x = 0.25 - abs(vec2(turns, abs(turns) - 0.25)), x2 = x * x, x4 = x2 * x2;
    vec2 sines = x * (6.28318528 - 41.3416807 * x2 + x4 * (81.6024807 - 76.5812846 * x2 + 39.7607221 * x4));
    return vec2(sines.x, turns < 0.0 ? -sines.y : sines.y);
}

float angle_from_x(vec2 p) {
    vec2 sizes = abs(p);
    float x = min(sizes.x, sizes.y) / max(max(sizes.x, sizes.y), 1e-37);
    float x2 = x * x, x4 = x2 * x2;
    vec4 pairs = vec4(0.999999898, 0.199692354, 0.0990609689, 0.0241661895) -
                 vec4(0.333319597, 0.14016585, 0.0593671008, 0.0046687733) * x2;
    float angle = x * (pairs.x + x4 * pairs.y + x4 * x4 * (pairs.z + x4 * pairs.w));
    angle = sizes.y > sizes.x ? 0.5 * PI - angle : angle;
    angle = p.x < 0.0 ? PI - angle : angle;
    return p.y < 0.0 ? -angle : angle;
}
#else
vec2 direction(float angle) {
    return vec2(cos(TAU * turns_of(angle)), sin(TAU * turns_of(angle)));
}

float angle_from_x(vec2 p) {
    return atan(p.y, p.x);
}
#endif

float angle_from_y(vec2 p) {
    return angle_from_x(p.yx);
}

float square_of(vec2 p) {
    return dot(p, p);
}

// With the sign of x, unlike mod().
float remainder(float x, float y) {
    return x - y * trunc(x / y);
}

// -1 below 0, and otherwise 1.
float side(float x) {
    return x < 0.0 ? -1.0 : 1.0;
}

// Small numbers would be lost in log(1 + x).
float log_1_plus(float x) {
    return abs(x) < 0.01 ? x * (1.0 - x * (0.5 - x / 3.0)) : log(1.0 + x);
}

// The same for sinh(), and neither may overflow.
vec2 cosh_sinh(float x) {
    float grown = exp(clamp(x, -40.0, 40.0)), shrunk = 1.0 / grown;
    return 0.5 * vec2(grown + shrunk, abs(x) < 0.1 ? x * (2.0 + x * x / 3.0) : grown - shrunk);
}

vec2 conjugate(vec2 z) {
    return vec2(z.x, -z.y);
}

vec2 times(vec2 a, vec2 b) {
    return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

vec2 over(vec2 a, vec2 b) {
    return times(a, conjugate(b)) / square_of(b);
}

vec2 reciprocal(vec2 z) {
    return conjugate(z) / square_of(z);
}

vec2 complex_log(vec2 z) {
    return vec2(0.5 * log(square_of(z)), angle_from_x(z));
}

vec2 complex_exp(vec2 z) {
    return exp(z.x) * direction(z.y);
}

vec2 complex_cosh(vec2 z) {
    return cosh_sinh(z.x) * direction(z.y);
}

vec2 complex_sinh(vec2 z) {
    return cosh_sinh(z.x).yx * direction(z.y);
}

vec2 complex_cos(vec2 z) {
    return conjugate(complex_cosh(z.yx));
}

vec2 complex_sin(vec2 z) {
    return complex_sinh(z.yx).yx;
}
