// Fills part of a landscape's map with its heights, as shares of the greatest.
#define LOOK_BY_QUADS
#define LOOK_RELAYED
#include "color/srgb.glsl"
#include "layer/field/look.glsl"

in vec2 ground_pixel, ground_place;

out vec4 ground_height;

void main() {
    // The land comes to the plain before its disc ends.
    float height = look_nearness(look_fetch(ivec2(ground_pixel))) *
                   (1.0 - smoothstep(0.62, 0.98, length(ground_place)));
#ifdef SUNKEN
    height = 1.0 - height;
#endif
    ground_height = vec4(height);
}
