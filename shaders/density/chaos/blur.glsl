// A texel's light, and the variance by which it is to be spread, in squared texels. The lowest
// bits of alpha hold the latter: see src/density/blur.h.
uniform sampler2D source;
uniform vec2 source_size;

vec4 light_at(ivec2 at, out float variance) {
    vec4 light = texelFetch(source, clamp(at, ivec2(0), ivec2(source_size) - 1), 0);
    float deviation = float(floatBitsToInt(light.a) & BLUR_MASK) / float(BLUR_STEPS);
    variance = deviation * deviation;
    return light;
}

float share_passed_on(float variance) {
    return clamp((variance - BLUR_OWN_VARIANCE) / (BLUR_HALVING_VARIANCE - BLUR_OWN_VARIANCE), 0.0, 1.0);
}
