// A word's time, plus the field where the word leads. The target keeps the greatest.
//   CLIPMAP   the place is in a clipmap's units, and may be on any of its pages
//   HOP       with CLIPMAP: hop on from the place first
//   WEIGH     with HOP: try the words of all four texels around the place
//   RIM       the word's last map may leave the disc
//   EXIT      with RIM: look nothing up
//   BLOCKS    each fragment is 2 by 2 pixels
//   BY_DEPTH  the depth test keeps the greatest, in place of blending
//   PAGE      the target is the atlas, whose texels also name their winning word
//   ADDRESS   the word's address goes first
#include "field/cascade/word.glsl"

// A texel of the atlas names its winning word in the low bits of a copy of its time.
const int CHOICE_BITS = HOPS_WORDS_MAX - 1;

#ifdef HOP
flat in vec4 axes, anchor;

uniform sampler2D choices;   // the atlas again, read by nearest texel
uniform sampler2D hop_table; // see src/field/cascade/hops.c
uniform int hops;

// Applies the word that won the texel nearest `offset` texels from the place, which leads to where
// the atlas has finer detail. llvmpipe does textureLod() faster than texelFetch().
void hop_by(vec2 offset, inout vec2 place, inout vec2 corner, inout float time) {
    vec2 texel = corner + (place + 1.0) * 0.5 * sides.x + 0.5;
#ifdef WEIGH
    texel += offset;
#endif
    int word = floatBitsToInt(textureLod(choices, texel * sides.zw, 0.0).g) & CHOICE_BITS;
    const int ROW = HOPS_ROW_WORDS;
    vec2 entry = (vec2(word & ROW - 1, uint(word) / uint(ROW)) + vec2(0.25, 0.5)) /
                 vec2(ROW, HOPS_WORDS_MAX / ROW);
    vec4 linear = textureLod(hop_table, entry, 0.0);
    vec4 rest = textureLod(hop_table, entry + vec2(0.5 / float(ROW), 0.0), 0.0);
    bool go = max(abs(place.x), abs(place.y)) < 1.0 && rest.z > 0.0;
    int strip = int(rest.w);
    place = go ? linear.xy * place.x + linear.zw * place.y + rest.xy : place;
    corner = go ? vec2(strip >> HOPS_STRIP_BITS, strip & (1 << HOPS_STRIP_BITS) - 1) * strip_size
                : corner;
    time += go ? rest.z : 0.0;
}

#ifdef WEIGH
// Where two pieces meet within a solid, the nearest texel may belong to the other one. Its word
// leads out of the attractor, and would leave a seam.
void hop(inout vec2 place, inout vec2 corner, inout float time) {
    vec4 from = vec4(place, corner);
    float start = time, most = -1.0;
    for (int i = 0; i < 4; i++) {
        vec2 next_place = from.xy, next_corner = from.zw;
        float next_time = start;
        hop_by(vec2(i & 1, i >> 1) - 0.5, next_place, next_corner, next_time);
        float total = next_time + read_atlas(on_pages(next_place, next_corner)).r;
        if (total > most)
            most = total, place = next_place, corner = next_corner, time = next_time;
    }
}
#else
void hop(inout vec2 place, inout vec2 corner, inout float time) {
    hop_by(vec2(0.0), place, corner, time);
}
#endif
#endif

float field_at(vec2 place) {
#ifdef CLIPMAP
    float time = 0.0;
    vec2 corner = strip.xy;
#ifdef HOP
    for (int i = 0; i < hops; i++)
        hop(place, corner, time);
#endif
    return time + read_atlas(on_pages(place, corner)).r;
#else
    return bilinear(atlas, place).r;
#endif
}

#ifdef BLOCKS
const float SPAN = 2.0;
#else
const float SPAN = 1.0;
#endif

// The time at `by` fragments from this one's centre. A lookup without HOP takes no notice of `by`.
float time_at(vec2 by) {
#ifdef HOP
    vec2 pixels = (gl_FragCoord.xy + by) * SPAN - anchor.zw;
    vec2 place = anchor.xy + axes.xy * pixels.x + axes.zw * pixels.y;
#else
    vec2 place = lookup.xy;
#endif
#ifdef RIM
    vec2 squares = rim_squares(by);
    float rest = exit_time(squares.x, squares.y);
#ifndef EXIT
    rest = squares.y < 1.0 ? strip.w * field_at(place) : rest;
#endif
    return squares.x < 1.0 ? lookup.z + rest : 0.0;
#else
    return lookup.z + field_at(place);
#endif
}

#ifdef BLOCKS
void main() {
#if defined(HOP) || defined(RIM)
    vec4 times = vec4(0.0);
    for (int i = 0; i < 4; i++)
        times = vec4(times.yzw, time_at(vec2(i & 1, i >> 1) * 0.5 - 0.25));
#else
    // The field is smooth here, so one sample and its slope give all four.
    vec4 times = by_slope(lookup.z + field_at(lookup.xy));
#endif
    result = min(times, ceiling);
}
#else
void main() {
    float time = time_at(vec2(0.0));
    set_depth(time);
#if defined(PAGE)
    int word = int(lookup.w + 0.5);
#ifdef RIM
    word = dot(points.zw, points.zw) < HOP_RIM_SQUARE ? word : 0;
#endif
    int choice = floatBitsToInt(time + 1.0) & ~CHOICE_BITS | (word > CHOICE_BITS ? 0 : word);
    result = vec4(time, intBitsToFloat(choice), 0.0, 0.0);
#elif defined(ADDRESS)
    result = vec4(round(lookup.w), min(time, ceiling), 0.0, 0.0);
#else
    result = vec4(min(time, ceiling));
#endif
}
#endif
