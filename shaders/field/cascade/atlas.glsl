// Finds a place, in a clipmap's units, among the texels of the atlas. See atlas.h.
#include "field/bilinear.glsl"

uniform sampler2D atlas;
uniform vec4 sides; // of the first page and of the others; then 1 / the texture's size
uniform vec2 strip_size;

// Each page is twice as wide as the one before, so a float's exponent names the page.
// `corner` is that of the group's strip.
vec2 on_pages(vec2 place, vec2 corner) {
    int level = max((floatBitsToInt(max(abs(place.x), abs(place.y))) >> 23) - 126, 0);
    float half_side = 0.5 * (level > 0 ? sides.y : sides.x);
    float along = level > 0 ? strip_size.y + float(level - 1) * (sides.y + 1.0) : 0.0;
    place = (place * intBitsToFloat((127 - level) << 23) + 1.0) * half_side;
    return place + corner + vec2(along + 0.5, 0.5);
}

// `mipmap` is a level's centre, scale and extent.
vec2 on_mipmap(vec4 mipmap, vec2 place, vec2 beyond) {
    return max(abs(place.x), abs(place.y)) < mipmap.w ? mipmap.xy + mipmap.z * place : beyond;
}

vec2 read_atlas(vec2 texel) {
    return bilinear(atlas, texel * sides.zw);
}
