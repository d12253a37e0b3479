// The height of the land, by the device's filter if it has one. Follows land.glsl.
#define bilinear land_bilinear
#include "field/bilinear.glsl"
#undef bilinear

float land_height(vec2 at) {
    return land_top * land_bilinear(land_heights, land_place(at)).r;
}
