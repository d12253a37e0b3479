// As prefilter.frag, for an index field in a target of blocks. Each block is one finished pixel,
// and each of its four samples keeps the word of greatest time: see src/field/address.h.
#include "field/address.glsl"
#include "field/cascade/atlas.glsl"
#include "field/residual.glsl"

uniform float ceiling;

in vec4 lookup;
#ifdef CLIPMAP
in vec4 strip;
#endif
#ifdef MIPMAPS
flat in vec4 finer;
#endif
#ifdef RIM
in vec4 points;
#endif

out vec4 result;

const vec4 ACROSS = vec4(-0.25, 0.25, -0.25, 0.25), DOWN = vec4(-0.25, -0.25, 0.25, 0.25);

// What a smooth function of the pixel is at the four samples.
vec4 by_slope(float center) {
    return center + ACROSS * dFdx(center) + DOWN * dFdy(center);
}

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
    vec4 times = lookup.z + strip.z * (by_slope(residual(before, max(after, 1.0))) - 1.0);
    times *= step(by_slope(before), vec4(1.0));
#elif defined(MIPMAPS)
    vec4 x = by_slope(lookup.x), y = by_slope(lookup.y), times;
    for (int i = 0; i < 4; i++)
        times[i] = lookup.z + mean_at(vec2(x[i], y[i]));
#ifdef RIM
    vec4 before = squares_at(points.xy), after = squares_at(points.zw);
    for (int i = 0; i < 4; i++) {
        float exit = lookup.z + strip.z * (residual(before[i], max(after[i], 1.0)) - 1.0);
        times[i] = before[i] >= 1.0 ? 0.0 : after[i] < 1.0 ? times[i] : exit;
    }
#endif
#else
    vec4 times = lookup.z + by_slope(mean_at(lookup.xy));
#endif
    // This way a time at the ceiling gives exactly 1, however division rounds.
    result = address_pack(lookup.w, 1.0 + (times - ceiling) / ceiling);
}
