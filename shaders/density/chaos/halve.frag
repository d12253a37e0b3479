// Takes the light that is to be spread further than a level can, at half the resolution.
#include "density/chaos/blur.glsl"

out vec4 texel;

void main() {
    const vec4 weights = vec4(1.0, 3.0, 3.0, 1.0) / 8.0;
    ivec2 corner = 2 * ivec2(gl_FragCoord.xy) - 1;
    vec4 sum = vec4(0.0);
    float rest = 0.0;
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            float variance;
            vec4 light = light_at(corner + ivec2(x, y), variance);
            light *= weights[x] * weights[y] * share_passed_on(variance);
            sum += light;
            rest += light.a * max(variance - BLUR_HALVING_VARIANCE, 0.0);
        }
    }
    int code = int(sqrt(0.25 * rest / max(sum.a, 1e-30)) * float(BLUR_STEPS) + 0.5);
    texel = vec4(sum.rgb, intBitsToFloat(floatBitsToInt(sum.a) & ~BLUR_MASK | min(code, BLUR_MASK)));
}
