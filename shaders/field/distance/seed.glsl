// A seed is a point of the attractor within 4 pixels of a sample. Its float holds, in ten bits
// each, the square of the distance, then x and y from the sample. So the least is the nearest.

// Where a missing point is said to be. Its square still fits a float.
const float NOWHERE = 1e18;

vec4 seed_pack(vec4 x, vec4 y) {
    vec4 squares = x * x + y * y;
    ivec4 bits = ivec4(squares * 64.0) << 20 | ivec4(x * 128.0 + 512.5) << 10 |
                 ivec4(y * 128.0 + 512.5);
    return mix(vec4(SEED_NONE), intBitsToFloat(bits + (1 << 29)), lessThan(squares, vec4(15.9)));
}

vec4 seed_x(vec4 seeds) {
    vec4 x = vec4(floatBitsToInt(seeds) >> 10 & 1023) / 128.0 - 4.0;
    return mix(vec4(NOWHERE), x, lessThan(seeds, vec4(SEED_NONE)));
}

vec4 seed_y(vec4 seeds) {
    return vec4(floatBitsToInt(seeds) & 1023) / 128.0 - 4.0;
}
