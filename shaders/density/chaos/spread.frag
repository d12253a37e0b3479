// Spreads each texel's light over its neighbours, and adds what the next coarser level has spread.
#include "density/chaos/blur.glsl"

uniform sampler2D coarser;
uniform int has_coarser;

out vec4 texel;

vec4 doubled(ivec2 at) {
    ivec2 near = at >> 1;
    ivec2 far = clamp(near + 2 * (at & 1) - 1, ivec2(0), (ivec2(source_size) - 1) >> 1);
    return (9.0 * texelFetch(coarser, near, 0) + texelFetch(coarser, far, 0) +
            3.0 * texelFetch(coarser, ivec2(near.x, far.y), 0) +
            3.0 * texelFetch(coarser, ivec2(far.x, near.y), 0)) / 16.0;
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    texel = has_coarser != 0 ? doubled(at) : vec4(0.0);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            float variance;
            vec4 light = light_at(at + ivec2(x, y), variance);
            float side = 0.5 * min(variance, BLUR_OWN_VARIANCE), middle = 1.0 - 2.0 * side;
            texel += (x == 0 ? middle : side) * (y == 0 ? middle : side) *
                     (1.0 - float(has_coarser) * share_passed_on(variance)) * light;
        }
    }
}
