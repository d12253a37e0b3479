// One pass of the published escape buffer, over one group's square, for MAPS of its maps.
// FIRST gives the residual; any other pass extends every path by a map.
#include "field/bilinear.glsl"
#include "field/residual.glsl"

#ifndef MAPS
#define MAPS 1
#endif

uniform sampler2D previous;
uniform vec4 to_disc;  // the square's centre in texels, and the disc's units in a texel
uniform vec2 to_place; // a texture's units in one of the disc's
uniform vec4 linear[MAPS];
uniform vec4 shifts[MAPS]; // the translation, then the centre of the square that the map reads
uniform float steps[MAPS];

out float time;

void main() {
    vec2 x = (gl_FragCoord.xy - to_disc.xy) * to_disc.z;
    float best = 0.0;
    for (int i = 0; i < MAPS; i++) {
        vec2 y = linear[i].xy * x.x + linear[i].zw * x.y + shifts[i].xy;
#ifdef FIRST
        best = max(best, steps[i] * residual(dot(x, x), max(dot(y, y), 1.0)));
#else
        if (dot(y, y) < 1.0)
            best = max(best, steps[i] + bilinear(previous, shifts[i].zw + y * to_place).r);
#endif
    }
    time = max(best, texelFetch(previous, ivec2(gl_FragCoord.xy), 0).r);
}
