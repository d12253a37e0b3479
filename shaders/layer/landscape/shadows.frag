// Carries shadows across a landscape, on a grid as large as its map, whose rows run towards the
// light. A texel holds the height below which a point is wholly in shadow, how far away the ground
// is that casts that shadow, and the same two for the penumbra, all in texels of the map.
// Each pass keeps the highest of four:
//   SEED    places on the ground, about one texel of the grid away
//   GATHER  seeds, for a far grid that has a quarter of the columns
//   EXTEND  far texels, so as to see four times as far as the last pass
//   else    three seeds, and the far texel that takes over from them
uniform sampler2D source;
uniform float texel; // the side of one of the map's, in the map's own
uniform vec2 fall;   // of the umbra's and the penumbra's top, for each unit of distance

const float FAR_LENGTH = 4.0 * LAND_SHADOW_LENGTH;

#ifdef SEED
#include "field/bilinear.glsl"

uniform vec2 to_light;
uniform float top;
uniform float start; // the distance of the nearest ground that counts

vec4 caster(float i) {
    float away = start + 0.25 * LAND_SHADOW_LENGTH * i;
    vec2 place = (gl_FragCoord.xy * vec2(LAND_SHADOW_LENGTH, LAND_SHADOW_WIDTH) + vec2(away, 0.0)) *
                 texel;
    vec2 on_map = 0.5 + mat2(to_light, -to_light.y, to_light.x) * (place - 0.5);
    return vec4(top * bilinear(source, on_map).r - fall * away, away, away).xzyw;
}
#else
// What a texel, whose centre is `along` its row, means at a distance from its first seed.
vec4 moved(sampler2D grid, float along, float away) {
    vec2 place = vec2(along, gl_FragCoord.y * LAND_SHADOW_WIDTH) * texel;
    vec4 there = textureLod(grid, place, 0.0);
    return (place.x < 1.0 ? there : vec4(0.0)) + away * vec4(-fall.x, 1.0, -fall.y, 1.0);
}

#if defined(GATHER)
vec4 caster(float i) {
    return moved(source, gl_FragCoord.x * FAR_LENGTH + (i - 1.5) * LAND_SHADOW_LENGTH,
                 i * LAND_SHADOW_LENGTH);
}
#elif defined(EXTEND)
uniform float stride; // in columns

vec4 caster(float i) {
    return moved(source, (gl_FragCoord.x + i * stride) * FAR_LENGTH, i * stride * FAR_LENGTH);
}
#else
uniform sampler2D far;

vec4 caster(float i) {
    if (i < 3.0)
        return moved(source, (gl_FragCoord.x + i) * LAND_SHADOW_LENGTH, i * LAND_SHADOW_LENGTH);
    float column = floor(gl_FragCoord.x), next = ceil(0.25 * column);
    return moved(far, (next + 0.5) * FAR_LENGTH, next * FAR_LENGTH - column * LAND_SHADOW_LENGTH);
}
#endif
#endif

out vec4 shadow;

vec4 higher(vec4 a, vec4 b) {
    return mix(a, b, greaterThan(b.xxzz, a.xxzz));
}

void main() {
    shadow = higher(higher(caster(0.0), caster(1.0)), higher(caster(2.0), caster(3.0)));
}
