// As cascade.frag, for the field over a whole pixel or texel in place of its centre. That is known
// by a pair: its mean less and plus its spread. Of two words, a page keeps the greater of each,
// which is exact where they rise together or one is level; the screen keeps the greater mean.
//   MIPMAPS  with CLIPMAP: read the two levels nearest the footprint
//   PAGE     the target is the atlas
#include "field/cascade/atlas.glsl"
#include "field/residual.glsl"
#include "field/spread.glsl"

uniform float ceiling, addresses;

in vec4 lookup;
#ifdef CLIPMAP
in vec4 strip;
#endif
#ifdef MIPMAPS
flat in vec4 finer, coarser;
flat in vec2 filtering; // the coarser level's weight, and what half a pair's gap is in spread units
#endif
#ifdef RIM
in vec4 points;
#endif

out vec4 result;

vec2 field_at(vec2 place) {
#if defined(MIPMAPS)
    vec2 beyond = on_pages(place, strip.xy);
    return mix(read_atlas(on_mipmap(finer, place, beyond)),
               read_atlas(on_mipmap(coarser, place, beyond)), filtering.x);
#elif defined(CLIPMAP)
    return read_atlas(on_pages(place, strip.xy));
#else
    return bilinear(atlas, place);
#endif
}

// The pair at `by` fragments from this one's centre.
vec2 pair_at(vec2 by) {
    vec2 place = lookup.xy + dFdx(lookup.xy) * by.x + dFdy(lookup.xy) * by.y;
#ifdef RIM
    vec4 ends = points + dFdx(points) * by.x + dFdy(points) * by.y;
    float before = dot(ends.xy, ends.xy), after = dot(ends.zw, ends.zw);
    vec2 rest = vec2(strip.z * (residual(before, max(after, 1.0)) - 1.0));
#ifndef EXIT
    rest = after < 1.0 ? strip.w * field_at(place) : rest;
#endif
    return before < 1.0 ? lookup.z + rest : vec2(0.0);
#else
    return lookup.z + field_at(place);
#endif
}

vec4 pack_pairs(vec4 lows, vec4 highs) {
    lows = min(lows, ceiling), highs = min(highs, ceiling);
#ifdef MIPMAPS
    return spread_pack(0.5 * (lows + highs), (highs - lows) * filtering.y);
#else
    return spread_pack(0.5 * (lows + highs), vec4(0.0));
#endif
}

#ifdef BLOCKS
#ifdef ROLLED
uniform int block_pixels; // always 4, but a loop that cannot be unrolled compiles sooner
#else
const int block_pixels = 4;
#endif

const vec4 ACROSS = vec4(-0.25, 0.25, -0.25, 0.25), DOWN = vec4(-0.25, -0.25, 0.25, 0.25);

void main() {
#if defined(MIPMAPS) || defined(RIM)
    vec4 lows = vec4(0.0), highs = vec4(0.0);
    for (int i = 0; i < block_pixels; i++) {
        vec2 pair = pair_at(vec2(i & 1, i >> 1) * 0.5 - 0.25);
        lows = vec4(lows.yzw, pair.x), highs = vec4(highs.yzw, pair.y);
    }
    result = pack_pairs(lows, highs);
#else
    // The field is smooth here, so one sample and its slope give all four.
    float time = lookup.z + dot(field_at(lookup.xy), vec2(0.5));
    vec4 times = time + ACROSS * dFdx(time) + DOWN * dFdy(time);
    result = pack_pairs(times, times);
#endif
}
#else
void main() {
    vec2 pair = min(pair_at(vec2(0.0)), ceiling);
    float time = 0.5 * (pair.x + pair.y);
#if defined(ADDRESS)
    // Among words that reach the ceiling, the lowest address wins.
    gl_FragDepth = time < ceiling ? time / (time + ceiling) : 1.0 - 0.5 * round(lookup.w) / addresses;
#elif defined(BY_DEPTH)
    gl_FragDepth = time / (time + ceiling);
#endif
#if defined(PAGE)
    result = vec4(pair, 0.0, 0.0);
#elif defined(ADDRESS)
    result = vec4(round(lookup.w), time, 0.0, 0.0);
#else
    result = pack_pairs(pair.xxxx, pair.yyyy);
#endif
}
#endif
