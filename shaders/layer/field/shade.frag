// Takes one sample of a picture that is seen flat on, in linear light.
#include "color/srgb.glsl"
#include "layer/field/look.glsl"
#include "layer/mean.glsl"
#include "layer/field/relief.glsl"

uniform int look_reach;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 light = srgb_to_light(look_pixel(pixel));
#ifdef LOOK_RELIEF
    light = look_relief(light, pixel, look_reach);
#endif
    mean_add(light);
}
