// Takes the mean of LAND_RAYS by LAND_RAYS rays through a pixel of the target, which is LAND_PITCH
// of a landscape's to a side.
#include "layer/landscape/land.glsl"
#include "layer/landscape/surface.glsl"
#include "layer/mean.glsl"

uniform sampler2D land_bounds, land_beams;
uniform float land_lines; // where a texel covers several pixels, there are this many lines to each

// How far a ray has gone when it enters the land's cylinder, leaves it, and meets the plain.
vec3 land_span(vec3 ray) {
    vec2 from = land_eye.xy - 0.5;
    float square = dot(ray.xy, ray.xy) + 1e-18, miss = from.x * ray.y - from.y * ray.x;
    float chord = sqrt(max(0.25 * square - miss * miss, 0.0));
    vec2 walls = (vec2(-chord, chord) - dot(from, ray.xy)) / square;
    vec2 lids = (vec2(0.0, land_top) - land_eye.z) / (abs(ray.z) < 1e-9 ? 1e-9 : ray.z);
    return vec3(max(max(walls.x, min(lids.x, lids.y)), 0.0), min(walls.y, max(lids.x, lids.y)),
                lids.x);
}

// A distance along a ray, and the ray's height above the ground there.
vec2 land_sounding(vec3 ray, float gone) {
    vec3 at = land_eye.xyz + gone * ray;
    return vec2(gone, at.z - land_height(at.xy));
}

float land_crossing(vec2 above, vec2 below) {
    return mix(above.x, below.x, clamp(above.y / max(above.y - below.y, 1e-12), 0.0, 1.0));
}

// How far the ray goes before it meets the ground; negative if it never does. It goes as far as a
// cell's bounds show to be clear, and on to the next line through the texels' centres. The ground
// has its ridges on those lines, so a thin peak is met from whichever way it is seen.
float land_trace(vec3 ray, vec4 beam) {
    vec3 span = land_span(ray);
    float end = min(span.y, beam.w), cells = land_side / float(LAND_CELL);
    vec2 major = abs(ray.x) > abs(ray.y) ? vec2(ray.x, land_eye.x) : vec2(ray.y, land_eye.y);
    float rate = land_lines * land_side * max(abs(major.x), 0.02), stride = 1.0 / rate;
    float phase = fract(land_lines * sign(major.x) * (major.y * land_side - 0.5));
    vec2 walls = step(0.0, ray.xy);
    vec2 cell_times = (2.0 * walls - 1.0) / (cells * max(abs(ray.xy), 1e-9));
    float per_descent = 1.0 / max(-ray.z, 1e-9);
    float steepest = 2.0 * land_top * land_side * length(ray.xy);
    vec2 around = float(LAND_AROUND) * abs(cell_times);
    float start = max(span.x, abs(beam.x)), gone = min(start, end);
    vec2 above = vec2(gone, 0.0), below;
    for (int i = 0; i < LAND_STEPS_MAX; i++) {
        vec3 at = land_eye.xyz + gone * ray;
        vec4 bounds = textureLod(land_bounds, at.xy, 0.0);
        below = land_sounding(ray, gone);
        if (below.y <= 0.0 || gone >= end)
            break;
        above = below;
        vec2 to_wall = (walls - fract(at.xy * cells)) * cell_times;
        vec2 to_peaks = (at.z - land_top * bounds.xz) * per_descent;
        vec2 to_slopes = below.y / max(bounds.yw * bounds.yw * steepest - ray.z, 1e-9);
        vec2 to_walls = min(to_wall.xx + vec2(0.0, around.x), to_wall.yy + vec2(0.0, around.y));
        vec2 clear = min(to_walls, max(to_peaks, to_slopes));
        gone += max(clear.x, clear.y);
        gone = gone > beam.y ? max(gone, beam.z) : gone;
        gone = min((floor(gone * rate + phase + 1.01) - phase) * stride, end);
    }
    if (below.y > 0.0 || start > end)
        return ray.z < 0.0 ? span.z : -1.0;
    // All but the last stride is known to be clear.
    vec2 middle = land_sounding(ray, max(land_crossing(above, below), below.x - stride));
    return middle.y > 0.0 ? land_crossing(middle, below) : land_crossing(above, middle);
}

vec4 land_seen(vec2 pixel, vec4 beam) {
    vec3 ray = land_sight(pixel);
    return land_surface(ray, land_trace(ray, beam));
}

#if LAND_RAYS <= 1
vec4 land_pixel(vec2 pixel, vec4 beam) {
    return land_seen(pixel, beam);
}
#else
flat in float land_mark; // see mask.frag

// A turned grid, in which no two rays share a row or a column. A gentle square takes only two.
vec4 land_pixel(vec2 pixel, vec4 beam) {
    float turn = land_mark < 0.75 ? 1.0 : float(LAND_RAYS), count = max(turn * turn, 2.0);
    vec4 sum = vec4(0.0);
    for (float i = 1.0; i <= count; i++) {
        vec2 place = vec2(i - 0.5, mod(i * turn - 0.5, count + 1.0));
        sum += land_seen(pixel + place / count - 0.5, beam);
    }
    return sum / count;
}
#endif

void main() {
    ivec2 square = ivec2(gl_FragCoord.xy * (float(LAND_PITCH) / float(LAND_BEAM)));
    mean_add(land_pixel(gl_FragCoord.xy, texelFetch(land_beams, square, 0)));
}
