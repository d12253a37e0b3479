// Lights a picture that is seen flat on. Follows look.glsl.
#include "layer/field/light.glsl"

float look_rise(ivec2 pixel, ivec2 by) {
    return look_nearness(look_fetch(pixel + by)) - look_nearness(look_fetch(pixel - by));
}

// `light` is the pixel's, unlit. Its slope is measured over `reach` pixels to each side.
vec4 look_relief(vec4 light, ivec2 pixel, int reach) {
    // Rows run down the picture.
    vec2 rise = vec2(look_rise(pixel, ivec2(reach, 0)), look_rise(pixel, ivec2(0, -reach)));
    vec2 slope = rise * light_source.w / (2.0 * float(reach) * length(look_to_view.xy));
    // The ground is sheer beside the attractor, which would hide its finest parts in shade.
    slope *= inversesqrt(1.0 + 0.8 * dot(slope, slope));
    return light_ground(light, slope, vec3(0.0, 0.0, 1.0), 1.0);
}
