// As cascade.frag, for the field over a whole pixel or texel in place of its centre. That is known
// by a pair: its mean less and plus its spread. Of two words, a page keeps the greater of each,
// which is exact where they rise together or one is level; the screen keeps the greater mean.
//   MIPMAPS  with CLIPMAP: read the two levels nearest the footprint
//   PAGE     the target is the atlas
//   NEAREST  with CLIPMAP: read the nearest texel of a first page
#include "field/cascade/word.glsl"
#include "field/spread.glsl"

#ifdef MIPMAPS
vec2 trilinear(vec2 place) {
    vec2 beyond = on_pages(place, strip.xy);
    return mix(read_atlas(on_mipmap(finer, place, beyond)),
               read_atlas(on_mipmap(coarser, place, beyond)), filtering.z);
}
#endif

vec2 field_at(vec2 place) {
#if defined(MIPMAPS)
    return trilinear(place);
#elif defined(CLIPMAP)
    vec2 texel = on_pages(place, strip.xy);
#ifdef NEAREST
    // Interpolating would wear down the peaks in pass after pass. A texel is a fair sample of them.
    texel = max(abs(place.x), abs(place.y)) < 1.0 ? floor(texel) + 0.5 : texel;
#endif
    return read_atlas(texel);
#else
    return bilinear(atlas, place);
#endif
}

// The pair at `by` fragments from this one's centre.
vec2 pair_at(vec2 by) {
    vec2 place = lookup.xy + dFdx(lookup.xy) * by.x + dFdy(lookup.xy) * by.y;
#ifdef RIM
    vec2 squares = rim_squares(by), rest = vec2(exit_time(squares.x, squares.y));
#ifndef EXIT
    rest = squares.y < 1.0 && strip.w > 0.5 ? field_at(place) : squares.y < 1.0 ? vec2(0.0) : rest;
#endif
    return squares.x < 1.0 ? lookup.z + rest : vec2(0.0);
#else
    return lookup.z + field_at(place);
#endif
}

vec4 pack_pairs(vec4 lows, vec4 highs) {
#ifdef MIPMAPS
    // The field rises from a floor with an exponential tail. The pages cut that off at their own
    // ceiling, which narrows the pair, and the screen cuts it off sooner. The scale and the floor
    // come from curves fitted to the moments of such a tail, which have no inverse in closed form.
    vec4 middles = 0.5 * (lows + highs), spreads = 0.5 * (highs - lows) * SPREAD_GAIN;
    vec4 room = max(lookup.z + ceiling - middles, 0.0);
    vec4 cuts = spreads / max(room, 0.5 * spreads + 1e-6);
    vec4 scales = max(spreads * (1.0 + 1.85 * cuts * cuts * sqrt(cuts)), 1e-6);
    vec4 floors = min(middles - scales * sqrt(1.0 - exp(-1.3 * room / scales)), ceiling);
    vec4 means = floors + scales * (1.0 - exp((floors - ceiling) / scales));
    return spread_pack(max(means, 0.0), scales * filtering.w);
#else
    return spread_pack(min(0.5 * (lows + highs), ceiling), vec4(0.0));
#endif
}

#ifdef BLOCKS
#ifdef MIPMAPS
// The pairs at two places, on one level.
vec4 read_two(vec4 level, vec4 places, vec4 beyond) {
    return vec4(read_atlas(on_mipmap(level, places.xy, beyond.xy)),
                read_atlas(on_mipmap(level, places.zw, beyond.zw)));
}

// As trilinear(), for a whole block. Only a loop lets llvmpipe skip a level that has no weight.
vec4 trilinear_block() {
    vec2 right = 0.25 * dFdx(lookup.xy), down = 0.25 * dFdy(lookup.xy);
    vec4 middle = lookup.xyxy + vec4(-right, right);
    vec4 upper = middle - down.xyxy, lower = middle + down.xyxy;
    vec4 upper_beyond = vec4(on_pages(upper.xy, strip.xy), on_pages(upper.zw, strip.xy));
    vec4 lower_beyond = vec4(on_pages(lower.xy, strip.xy), on_pages(lower.zw, strip.xy));
    vec4 top = lookup.zzzz, bottom = lookup.zzzz, level = finer;
    float weight = 1.0 - filtering.z, next = filtering.z;
    do {
        top += weight * read_two(level, upper, upper_beyond);
        bottom += weight * read_two(level, lower, lower_beyond);
        level = coarser, weight = next, next = 0.0;
    } while (weight > 0.0);
    return pack_pairs(vec4(top.xz, bottom.xz), vec4(top.yw, bottom.yw));
}
#endif

void main() {
#if defined(MIPMAPS) && !defined(RIM)
    result = trilinear_block();
#elif defined(MIPMAPS) || defined(RIM)
    vec4 lows = vec4(0.0), highs = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 pair = pair_at(vec2(i & 1, i >> 1) * 0.5 - 0.25);
        lows = vec4(lows.yzw, pair.x), highs = vec4(highs.yzw, pair.y);
    }
    result = pack_pairs(lows, highs);
#else
    // The field is smooth here, so one sample and its slope give all four.
    vec4 times = max(by_slope(lookup.z + dot(field_at(lookup.xy), vec2(0.5))), 0.0);
    result = pack_pairs(times, times);
#endif
}
#else
void main() {
    vec2 pair = pair_at(vec2(0.0));
#ifdef PAGE
    pair = min(pair + OVERLAP_LIFT * 0.5 * (pair.y - pair.x), ceiling);
    float time = 0.5 * (pair.x + pair.y);
    result = vec4(pair, 0.0, 0.0);
#elif defined(ADDRESS)
    float time = min(0.5 * (pair.x + pair.y), ceiling);
    result = vec4(round(lookup.w), time, 0.0, 0.0);
#else
    result = pack_pairs(pair.xxxx, pair.yyyy);
    float time = result.x;
#endif
    set_depth(time);
}
#endif
