// The other files in this folder are compiled both as GLSL and, several points at a time, as C. So
// they keep to what this file and src/density/chaos/cpu/dialect.h both provide:
//
// - A number is a `real`. A constant has the suffix f, and needs real() to be passed to a function
//   of this folder.
// - A vec2 has x and y, but no operators and no swizzles: see plane.glsl.
// - A comparison goes to pick(), pick2(), both() or either(). There is no `if`, and no `?:`.
// - GLSL's own abs, min, max, clamp, mix, floor, trunc, roundEven, fract, mod, sqrt, exp, log and
//   pow take reals.
#define static
#define real float
#define pick(where, yes, no) ((where) ? (yes) : (no))
#define pick2(where, yes, no) ((where) ? (yes) : (no))
#define both(first, second) ((first) && (second))
#define either(first, second) ((first) || (second))

uint random_state;

real real_of(uint bits) {
    return float(int(bits));
}

uint bits_of(real x) {
    return floatBitsToUint(x);
}

// For turns from -1/4 to 1/4.
real sine_of_turns(real turns) {
    return sin(6.28318531 * turns);
}

real angle_of(real y, real x) {
    return atan(y, x);
}
