// A landscape's map and camera. Lengths are in sides of the map, from its top left corner, so a
// place is its own texture coordinate. llvmpipe pays for each uniform that a fragment reads.
#include "color/srgb.glsl"
#include "layer/field/light.glsl"
#include "layer/field/look.glsl"

#define bilinear land_bilinear
#include "field/bilinear.glsl"
#undef bilinear

uniform sampler2D land_colors, land_heights;
uniform float land_side; // in texels
uniform float land_top;  // the greatest height
uniform vec4 land_eye;   // and its distance from the centre
uniform vec4 land_corner, land_across, land_down;

// The way through a point of the target.
vec3 land_sight(vec2 pixel) {
    return normalize(land_corner.xyz + pixel.x * vec3(land_across.xy, 0.0) +
                     pixel.y * land_down.xyz);
}

float land_height(vec2 at) {
    return land_top * land_bilinear(land_heights, at).r;
}
