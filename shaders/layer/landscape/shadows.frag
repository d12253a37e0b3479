// Carries shadows across a landscape, on a grid whose rows run towards the light. A texel holds the
// height below which a point is wholly in shadow, how far away the ground is that casts that
// shadow, and the same two for the penumbra. With SEED it looks at the ground that is one texel
// away; otherwise it joins four texels, and so sees four times as far as the last pass.
uniform sampler2D source;
uniform vec2 fall; // of the umbra's and the penumbra's top, for each unit of distance

#ifdef SEED
#include "field/bilinear.glsl"

uniform vec4 to_map; // from the grid to the map's texels, which run from its top
uniform vec2 origin, scale;
uniform float side, top;
uniform float start; // the distance of the nearest ground that counts

vec4 caster(int i) {
    float away = start + 0.25 * LAND_SHADOW_LENGTH * float(i);
    vec2 place = gl_FragCoord.xy + vec2(away / LAND_SHADOW_LENGTH, 0.0);
    vec2 texel = mat2(to_map.xy, to_map.zw) * place;
    float height = top * bilinear(source, clamp(texel + origin, 0.5, side - 0.5) * scale).r;
    return vec4(height - fall * away, away, away).xzyw;
}
#else
uniform vec2 scale;
uniform float stride, last; // in columns

vec4 caster(int i) {
    float column = min(gl_FragCoord.x + stride * float(i), last + 0.5);
    float away = LAND_SHADOW_LENGTH * (column - gl_FragCoord.x);
    return textureLod(source, vec2(column, gl_FragCoord.y) * scale, 0.0) +
           away * vec4(-fall.x, 1.0, -fall.y, 1.0);
}
#endif

out vec4 shadow;

vec4 higher(vec4 a, vec4 b) {
    return mix(a, b, greaterThan(b.xxzz, a.xxzz));
}

void main() {
    shadow = higher(higher(caster(0), caster(1)), higher(caster(2), caster(3)));
}
