// Packs the means and spreads of four pixels; src/field/spread.h has the format.
vec4 spread_pack(vec4 means, vec4 spreads) {
    ivec4 codes = clamp((floatBitsToInt(spreads) >> 21) - (127 << 2) + 1, 0, SPREAD_CODE_MAX);
    // Rounding up keeps a pixel that is at the ceiling there.
    return intBitsToFloat(floatBitsToInt(means) + SPREAD_CODE_MAX & ~SPREAD_CODE_MAX | codes);
}
