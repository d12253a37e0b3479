// Fills part of a landscape's map with its colours.
#define LOOK_BY_QUADS
#define LOOK_RELAYED
#include "color/srgb.glsl"
#include "layer/field/look.glsl"

in vec2 ground_pixel;

out vec4 ground_color;

void main() {
    ground_color = look_pixel(ivec2(ground_pixel));
#ifndef LOOK_ENCODED_GROUND
    ground_color = srgb_to_light(ground_color);
#endif
}
