// Takes one sample of a flat picture, in linear light.
#include "look.glsl"
#include "mean.glsl"
#include "srgb.glsl"

void main() {
    mean_add(srgb_to_light(look_pixel(ivec2(gl_FragCoord.xy))));
}
