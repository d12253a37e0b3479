// Takes one sample of a landscape, by following a ray to the ground. Lengths are in texels of the
// map, from its bottom left corner.
#include "picture/light.glsl"
#include "picture/look.glsl"
#include "picture/mean.glsl"
#include "picture/srgb.glsl"

uniform sampler2D land_colors, land_heights, land_peaks;
uniform float land_side, land_cell;
uniform float land_top; // the greatest height
uniform vec2 land_colors_scale;
uniform vec4 land_eye; // and its distance from the centre
uniform vec4 land_forward, land_right, land_up;

// With the other loops, well inside the 65,535 turns that llvmpipe allows a shader.
const int LAND_STEPS_MAX = 6000;

// The map's rows run from the top.
vec2 land_on_map(vec2 at) {
    return vec2(at.x, land_side - at.y);
}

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
    vec3 inverse = 1.0 / mix(ray, vec3(1e-9), lessThan(abs(ray), vec3(1e-9)));
    vec3 to_low = -land_eye.xyz * inverse;
    vec3 to_high = (vec3(land_side, land_side, land_top) - land_eye.xyz) * inverse;
    vec3 entries = min(to_low, to_high), exits = max(to_low, to_high);
    float gone = max(max(entries.x, entries.y), max(entries.z, 0.0)), clear = gone;
    float end = min(min(exits.x, exits.y), exits.z);
    float stride = 1.0 / max(length(ray.xy), 0.05);
    bool struck = false;
    for (int i = 0; i < LAND_STEPS_MAX && !struck && clear < end; i++) {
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
    return struck ? land_bisect(ray, clear, gone) : ray.z < 0.0 ? to_low.z : -1.0;
}

// A soft shadow, from how closely the way to the light passes over the ground.
float land_unshadowed(vec3 from) {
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

// Also the colour of the haze, where `ray` points down.
vec4 land_sky(vec3 ray) {
#ifdef LOOK_BACKGROUND
    return srgb_to_light(look_background);
#else
    float glow = exp(ray.z > 0.0 ? -7.0 * ray.z : 3.0 * ray.z);
    float sunward = 0.5 + 0.5 * dot(ray.xy, light_source.xy);
    return srgb_to_light(look_cycled(0.1 + glow * mix(0.35, 0.7, sunward)));
#endif
}

vec4 land_surface(vec3 ray, float gone) {
    vec3 at = land_eye.xyz + gone * ray;
    vec2 slope = 0.5 * vec2(land_height(at.xy + vec2(1, 0)) - land_height(at.xy - vec2(1, 0)),
                            land_height(at.xy + vec2(0, 1)) - land_height(at.xy - vec2(0, 1)));
    vec2 texel = clamp(land_on_map(at.xy), 0.5, land_side - 0.5);
    vec4 color = textureLod(land_colors, texel * land_colors_scale, 0.0);
    color = light_ground(color, slope, -ray, land_unshadowed(vec3(at.xy, land_height(at.xy))));
#ifndef LOOK_TRANSPARENT
    color.a = 1.0;
#endif
    // Haze thickens beyond the centre, and hides the edge of the map.
    float beyond = max(gone - 0.8 * land_eye.w, 0.0) / land_side;
    float rim = smoothstep(0.4, 1.0, length(2.0 * at.xy / land_side - 1.0));
    float haze = 1.0 - exp(-1.6 * beyond) * (1.0 - rim);
    return mix(color, land_sky(ray), haze * haze);
}

void main() {
    vec2 view = look_in_view(gl_FragCoord.xy);
    vec3 ray = normalize(land_forward.xyz + view.x * land_right.xyz + view.y * land_up.xyz);
    float gone = land_trace(ray);
    mean_add(gone < 0.0 ? land_sky(ray) : land_surface(ray, gone));
}
