// Takes one sample of a landscape as renderer 1 does: a ray to the ground, and one to the light.
#include "layer/landscape/land.glsl"
#include "layer/landscape/surface.glsl"
#include "layer/mean.glsl"

uniform sampler2D land_peaks;
uniform float land_cell;

// With the other loops, well inside the 65,535 turns that llvmpipe allows a shader.
const int LAND_STEPS_MAX_1 = 6000;

// Interpolated here, since not every device can filter floats, and few do it finely enough.
float land_height(vec2 at) {
    vec2 texel = clamp(land_on_map(at) - 0.5, 0.0, land_side - 1.01), k = fract(texel);
    ivec2 corner = ivec2(texel);
    float upper = mix(texelFetch(land_heights, corner, 0).r,
                      texelFetch(land_heights, corner + ivec2(1, 0), 0).r, k.x);
    float lower = mix(texelFetch(land_heights, corner + ivec2(0, 1), 0).r,
                      texelFetch(land_heights, corner + ivec2(1, 1), 0).r, k.x);
    return land_top * mix(upper, lower, k.y);
}

float land_peak(vec2 at) {
    vec2 texel = clamp(land_on_map(at), 0.0, land_side - 0.5);
    return land_top * texelFetch(land_peaks, ivec2(texel / land_cell), 0).r;
}

float land_bisect(vec3 ray, float above, float below) {
    for (int i = 0; i < 5; i++) {
        float middle = 0.5 * (above + below);
        vec3 at = land_eye.xyz + middle * ray;
        if (at.z > land_height(at.xy))
            above = middle;
        else
            below = middle;
    }
    return 0.5 * (above + below);
}

// How far the ray goes before it meets the ground; negative if it never does. It strides across
// cells whose peak it clears, and takes a texel at a time in the others.
float land_trace(vec3 ray) {
    vec3 inverse = land_inverse(ray), span = land_span(inverse);
    float gone = span.x, clear = gone, end = span.y;
    float stride = 1.0 / max(length(ray.xy), 0.05);
    bool struck = false;
    for (int i = 0; i < LAND_STEPS_MAX_1 && !struck && clear < end; i++) {
        vec3 at = land_eye.xyz + gone * ray;
        float headroom = at.z - land_peak(at.xy);
        if (headroom > 0.01) {
            vec2 wall = (floor(at.xy / land_cell) + step(0.0, ray.xy)) * land_cell;
            vec2 to_wall = (wall - at.xy) * inverse.xy;
            float to_peak = ray.z < 0.0 ? -headroom * inverse.z : end;
            clear = gone;
            gone += min(min(to_wall.x, to_wall.y), to_peak) + 0.02;
        } else if (at.z > land_height(at.xy)) {
            clear = gone;
            gone += stride;
        } else {
            struck = true;
        }
    }
    return struck ? land_bisect(ray, clear, gone) : ray.z < 0.0 ? span.z : -1.0;
}

// A soft shadow, from how closely the way to the light passes over the ground.
float land_unshadowed(vec3 hit) {
    vec3 from = vec3(hit.xy, land_height(hit.xy));
    float least = 1.0, gone = 0.003 * land_side;
    for (int i = 0; i < 160 && least > 0.0; i++) {
        vec3 at = from + gone * light_source.xyz;
        float penumbra = 0.1 * gone, stride = 0.04 * gone;
        if (at.z > land_top + penumbra || gone > land_side)
            break;
        if (at.z > land_peak(at.xy) + penumbra)
            stride = max(stride, 0.5 * land_cell);
        else
            least = min(least, 0.5 + 0.5 * (at.z - land_height(at.xy)) / penumbra);
        gone += max(stride, 0.0012 * land_side);
    }
    return smoothstep(0.0, 1.0, least);
}

void main() {
    vec3 ray = normalize(land_sight(gl_FragCoord.xy));
    float gone = land_trace(ray);
    mean_add(gone < 0.0 ? land_sky(ray) : land_surface(ray, gone));
}
