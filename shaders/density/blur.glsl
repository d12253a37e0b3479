// A texel's light, and the variance by which it is to be spread, in squared texels. The lowest
// bits of alpha hold the latter: see src/density/exposure.h.
uniform sampler2D source;
uniform vec2 source_size;

// A level spreads light by up to the first variance itself. Halving a level and doubling it again
// spreads it by the second. Light between the two is shared between the levels.
const float OWN_VARIANCE = 0.5, HALVING_VARIANCE = 1.5;

vec4 light_at(ivec2 at, out float variance) {
    vec4 light = texelFetch(source, clamp(at, ivec2(0), ivec2(source_size) - 1), 0);
    float deviation = float(floatBitsToInt(light.a) & BLUR_MASK) / float(BLUR_STEPS);
    variance = deviation * deviation;
    return light;
}

float share_passed_on(float variance) {
    return clamp((variance - OWN_VARIANCE) / (HALVING_VARIANCE - OWN_VARIANCE), 0.0, 1.0);
}
