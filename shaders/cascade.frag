// A word's time, plus the field where the word leads. The target keeps the greatest.
//   NEST      the place is in a nest's units, and may be on any of its pages
//   RIM       the word's last map may leave the disc
//   BY_DEPTH  the depth test keeps the greatest, in place of blending
//   ADDRESS   the word's address goes first
#include "bilinear.glsl"
#include "residual.glsl"

uniform sampler2D atlas;
uniform vec4 sides; // of the first page and of the others; then 1 / the texture's size
uniform float ceiling;

in vec4 lookup;
#ifdef NEST
in vec4 strip;
#endif
#ifdef RIM
in vec4 points;
#endif

out vec4 result;

float field_at(vec2 place) {
#ifdef NEST
    // Each page is twice as wide as the one before, so a float's exponent names the page.
    int level = max((floatBitsToInt(max(abs(place.x), abs(place.y))) >> 23) - 126, 0);
    float half_side = 0.5 * (level > 0 ? sides.y : sides.x);
    float along = level > 0 ? sides.x - sides.y + float(level) * (sides.y + 1.0) : 0.0;
    place = (place * intBitsToFloat((127 - level) << 23) + 1.0) * half_side;
    place = (place + strip.xy + vec2(along + 0.5, 0.5)) * sides.zw;
#endif
    return bilinear(atlas, place);
}

void main() {
#ifdef RIM
    float before = dot(points.xy, points.xy), after = dot(points.zw, points.zw);
    float rest = after < 1.0 ? strip.w * field_at(lookup.xy)
                             : strip.z * (residual(before, after) - 1.0);
    float time = before < 1.0 ? lookup.z + rest : 0.0;
#else
    float time = lookup.z + field_at(lookup.xy);
#endif
#ifdef BY_DEPTH
    gl_FragDepth = time / (time + ceiling);
#endif
#ifdef ADDRESS
    result = vec4(round(lookup.w), min(time, ceiling), 0.0, 0.0);
#else
    result = vec4(min(time, ceiling));
#endif
}
