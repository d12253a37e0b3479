// A density in linear light, for a layer that is blended with others.
#include "color/srgb.glsl"
#include "density/tone.glsl"
#include "layer/mean.glsl"

void main() {
    mean_add(srgb_to_light(tone_pixel(ivec2(gl_FragCoord.xy))));
}
