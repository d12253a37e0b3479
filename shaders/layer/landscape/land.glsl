// A landscape's map and camera. Lengths are in texels of the map, from its bottom left corner.
#include "color/srgb.glsl"
#include "layer/field/light.glsl"
#include "layer/field/look.glsl"

uniform sampler2D land_colors, land_heights;
uniform float land_side;
uniform float land_top;  // the greatest height
uniform vec2 land_scale; // from texels to texture coordinates
uniform vec4 land_eye;   // and its distance from the centre
uniform vec4 land_forward, land_right, land_up;

// The map's rows run from the top.
vec2 land_on_map(vec2 at) {
    return vec2(at.x, land_side - at.y);
}

vec2 land_place(vec2 at) {
    return clamp(land_on_map(at), 0.5, land_side - 0.5) * land_scale;
}

// The way through a point of the window. Its length is 1 at the picture's centre.
vec3 land_sight(vec2 pixel) {
    vec2 view = look_in_view(pixel);
    return land_forward.xyz + view.x * land_right.xyz + view.y * land_up.xyz;
}

vec3 land_inverse(vec3 ray) {
    return 1.0 / mix(ray, vec3(1e-9), lessThan(abs(ray), vec3(1e-9)));
}

// How far a ray has gone when it enters the box around the land, leaves it, and meets the plain.
vec3 land_span(vec3 inverse) {
    vec3 to_low = -land_eye.xyz * inverse;
    vec3 to_high = (vec3(land_side, land_side, land_top) - land_eye.xyz) * inverse;
    vec3 entries = min(to_low, to_high), exits = max(to_low, to_high);
    return vec3(max(max(entries.x, entries.y), max(entries.z, 0.0)),
                min(min(exits.x, exits.y), exits.z), to_low.z);
}
