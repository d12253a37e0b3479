// Interpolates a float texture. OWN_FILTER is for a device that cannot; COARSE_WEIGHTS, with it,
// imitates the 8-bit weights of hardware.
float bilinear(sampler2D image, vec2 place) {
#ifdef OWN_FILTER
    ivec2 size = textureSize(image, 0);
    vec2 texel = clamp(place * vec2(size) - 0.5, vec2(0.0), vec2(size - 1));
    ivec2 low = ivec2(texel), high = min(low + 1, size - 1);
    vec2 weight = texel - vec2(low);
#ifdef COARSE_WEIGHTS
    weight = round(weight * 256.0) / 256.0;
#endif
    vec2 left = vec2(texelFetch(image, low, 0).r, texelFetch(image, ivec2(low.x, high.y), 0).r);
    vec2 right = vec2(texelFetch(image, ivec2(high.x, low.y), 0).r, texelFetch(image, high, 0).r);
    vec2 rows = mix(left, right, weight.x);
    return mix(rows.x, rows.y, weight.y);
#else
    return textureLod(image, place, 0.0).r;
#endif
}
