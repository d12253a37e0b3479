// Fills part of a landscape's map: its colours in linear light or with GROUND_HEIGHTS, its heights.
#include "picture/light.glsl"
#include "picture/look.glsl"
#include "picture/srgb.glsl"

uniform vec2 ground_origin; // the texel of the map that the field's first stands for
uniform float ground_side;

out vec4 ground_texel;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy - ground_origin);
#ifdef GROUND_HEIGHTS
    // The land comes to the plain before the map ends.
    float radius = length(2.0 * gl_FragCoord.xy / ground_side - 1.0);
    float height = look_nearness(look_fetch(pixel)) * (1.0 - smoothstep(0.62, 0.98, radius));
    ground_texel = vec4(light_source.w < 0.0 ? 1.0 - height : height);
#else
    ground_texel = srgb_to_light(look_pixel(pixel));
#endif
}
