// Takes one sample of a picture that is seen flat on, in linear light.
#include "picture/light.glsl"
#include "picture/look.glsl"
#include "picture/mean.glsl"
#include "picture/srgb.glsl"

uniform int look_reach; // the pixels to each side over which a slope is measured

float look_rise(ivec2 pixel, ivec2 by) {
    return look_nearness(look_fetch(pixel + by)) - look_nearness(look_fetch(pixel - by));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 light = srgb_to_light(look_pixel(pixel));
#ifdef LOOK_RELIEF
    // Rows run down the picture.
    vec2 rise = vec2(look_rise(pixel, ivec2(look_reach, 0)),
                     look_rise(pixel, ivec2(0, -look_reach)));
    vec2 slope = rise * light_source.w / (2.0 * float(look_reach) * length(look_to_view.xy));
    // The ground is sheer beside the attractor, which would hide its finest parts in shade.
    slope *= inversesqrt(1.0 + 0.8 * dot(slope, slope));
    light = light_ground(light, slope, vec3(0.0, 0.0, 1.0), 1.0);
#endif
    mean_add(light);
}
