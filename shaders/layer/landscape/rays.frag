// Takes the mean of some rays through a pixel of a landscape or, with LAND_ONE_RAY, the one through
// its middle.
#include "layer/landscape/land.glsl"
#include "layer/landscape/height.glsl"
#include "layer/landscape/surface.glsl"
#include "layer/mean.glsl"

uniform sampler2D land_bounds, land_beams, land_shadows;
uniform vec2 land_bounds_scale;
uniform vec4 land_to_shadows;
uniform vec4 land_shadows_frame; // their origin, and the greatest texture coordinates in use
uniform float land_pitch;        // the window's pixels to the side of one of the target's
uniform float land_cells;        // rays each way in a pixel

// How closely the way to the light passes over the ground, against the width of the light there.
float land_unshadowed(vec3 at) {
    vec2 place = mat2(land_to_shadows.xy, land_to_shadows.zw) * at.xy + land_shadows_frame.xy;
    vec4 shadow = textureLod(land_shadows, min(place, land_shadows_frame.zw), 0.0);
    vec2 shares = (at.z - shadow.xz) * max(length(light_source.xy), LAND_SLANT_MIN) /
                  (2.0 * LAND_PENUMBRA * shadow.yw);
    float over_plain = 0.5 + (at.z / land_side + light_source.z) / (2.0 * LAND_PENUMBRA);
    return smoothstep(0.0, 1.0, min(min(shares.x, 1.0 + shares.y), over_plain));
}

// A distance along a ray, and the ray's height above the ground there.
vec2 land_sounding(vec3 ray, float gone) {
    vec3 at = land_eye.xyz + gone * ray;
    return vec2(gone, at.z - land_height(at.xy));
}

float land_crossing(vec2 above, vec2 below) {
    return mix(above.x, below.x, clamp(above.y / max(above.y - below.y, 1e-9), 0.0, 1.0));
}

// How far the ray goes before it meets the ground; negative if it never does. It goes as far as a
// cell's bounds show to be clear, and on to the next line through the texels' centres. The ground
// has its ridges on those lines, so a thin peak is met from whichever way it is seen.
float land_trace(vec3 ray, vec4 beam) {
    vec3 inverse = land_inverse(ray), span = land_span(inverse);
    float end = min(span.y, beam.w), across = length(ray.xy);
    vec2 major = abs(ray.x) > abs(ray.y) ? vec2(ray.x, land_eye.x) : vec2(ray.y, land_eye.y);
    // Where a texel covers several pixels, there are more lines between those.
    float pixel = land_eye.w * length(look_to_view.xy) * length(land_right.xyz);
    float lines = clamp(floor(1.0 / pixel + 0.25), 1.0, LAND_LINES_MAX);
    float rate = lines * max(abs(major.x), 0.02), stride = 1.0 / rate;
    float phase = fract(lines * sign(major.x) * (major.y - 0.5));
    vec2 walls = step(0.0, ray.xy), cell_times = float(LAND_CELL) * inverse.xy;
    float per_descent = 1.0 / max(-ray.z, 1e-9), steepest = 2.0 * land_top * across;
    float around = float(LAND_AROUND * LAND_CELL) / max(max(abs(ray.x), abs(ray.y)), 1e-9);
    float gone = min(max(span.x, abs(beam.x)), end);
    vec2 above = vec2(gone, 0.0), below;
    for (int i = 0; i < LAND_STEPS_MAX; i++) {
        vec3 at = land_eye.xyz + gone * ray;
        vec2 cell = clamp(at.xy, 0.5, land_side - 0.5) * land_bounds_scale;
        vec4 bounds = textureLod(land_bounds, cell, 0.0);
        below = land_sounding(ray, gone);
        if (below.y <= 0.0 || gone >= end)
            break;
        above = below;
        vec2 to_wall = (walls - fract(at.xy * (1.0 / float(LAND_CELL)))) * cell_times;
        vec2 to_peaks = (at.z - land_top * bounds.xz) * per_descent;
        vec2 to_slopes = below.y / max(bounds.yw * bounds.yw * steepest - ray.z, 1e-9);
        vec2 clear = min(vec2(min(to_wall.x, to_wall.y), around), max(to_peaks, to_slopes));
        gone += max(clear.x, clear.y);
        gone = gone > beam.y ? max(gone, beam.z) : gone;
        gone = min((floor(gone * rate + phase + 1.01) - phase) * stride, end);
    }
    if (below.y > 0.0 || span.x > end)
        return ray.z < 0.0 ? span.z : -1.0;
    // All but the last stride is known to be clear.
    vec2 middle = land_sounding(ray, max(land_crossing(above, below), below.x - stride));
    return middle.y > 0.0 ? land_crossing(middle, below) : land_crossing(above, middle);
}

vec4 land_seen(vec2 pixel, vec4 beam) {
    vec3 ray = normalize(land_sight(pixel));
    float gone = land_trace(ray, beam);
    // The haze is complete at this distance, so the sky needs no code of its own.
    return land_surface(ray, gone < 0.0 ? 1e3 * (land_side + land_eye.w) : gone);
}

void main() {
    vec2 pixel = gl_FragCoord.xy * land_pitch;
    vec4 beam = texelFetch(land_beams, ivec2(pixel * (1.0 / float(LAND_BEAM))), 0);
#ifdef LAND_ONE_RAY
    mean_add(land_seen(pixel, beam));
#else
    // A turned grid, in which no two rays share a row or a column.
    float count = land_cells * land_cells;
    vec4 sum = vec4(0.0);
    for (float i = 1.0; i <= count; i++) {
        vec2 place = vec2(i - 0.5, mod(i * land_cells - 0.5, count + 1.0));
        sum += land_seen(pixel + place / count - 0.5, beam);
    }
    mean_add(sum / count);
#endif
}
