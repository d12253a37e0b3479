// Fills part of a landscape's map: its colours and its heights.
#include "color/srgb.glsl"
#include "layer/field/light.glsl"
#include "layer/field/look.glsl"

uniform vec2 ground_origin; // the texel of the map that the field's first stands for
uniform float ground_side;

layout(location = 0) out vec4 ground_color;
layout(location = 1) out vec4 ground_height;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy - ground_origin);
    // The land comes to the plain before the map ends.
    float radius = length(2.0 * gl_FragCoord.xy / ground_side - 1.0);
    float height = look_nearness(look_fetch(pixel)) * (1.0 - smoothstep(0.62, 0.98, radius));
    ground_height = vec4(light_source.w < 0.0 ? 1.0 - height : height);
#ifdef LOOK_ENCODED_GROUND
    ground_color = look_pixel(pixel);
#else
    ground_color = srgb_to_light(look_pixel(pixel));
#endif
}
