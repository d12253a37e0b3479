// As prefilter.frag, for an index field in a target of blocks. Each block is one finished pixel,
// and each of its four samples keeps the word of greatest time: see src/field/address.h.
#include "field/address.glsl"
#include "field/cascade/word.glsl"

vec4 squares_at(vec2 point) {
    vec4 x = by_slope(point.x), y = by_slope(point.y);
    return x * x + y * y;
}

float mean_at(vec2 place) {
#if defined(MIPMAPS)
    vec2 pair = read_atlas(on_mipmap(finer, place, on_pages(place, strip.xy)));
#elif defined(CLIPMAP)
    vec2 pair = read_atlas(on_pages(place, strip.xy));
#else
    vec2 pair = bilinear(atlas, place);
#endif
    return 0.5 * (pair.x + pair.y);
}

void main() {
#if defined(EXIT)
    float before = dot(points.xy, points.xy), after = dot(points.zw, points.zw);
    vec4 times = lookup.z + by_slope(exit_time(before, after));
    times *= step(by_slope(before), vec4(1.0));
#elif defined(MIPMAPS)
    vec4 x = by_slope(lookup.x), y = by_slope(lookup.y), times;
    for (int i = 0; i < 4; i++)
        times[i] = lookup.z + mean_at(vec2(x[i], y[i]));
#ifdef RIM
    vec4 before = squares_at(points.xy), after = squares_at(points.zw);
    for (int i = 0; i < 4; i++) {
        float exit = lookup.z + exit_time(before[i], after[i]);
        times[i] = before[i] >= 1.0 ? 0.0 : after[i] < 1.0 ? times[i] : exit;
    }
#endif
#else
    vec4 times = lookup.z + by_slope(mean_at(lookup.xy));
#endif
    // This way a time at the ceiling gives exactly 1, however division rounds.
    result = address_pack(lookup.w, 1.0 + (times - ceiling) / ceiling);
}
