// Interpolates two float channels. OWN_FILTER is for a device that cannot; COARSE_WEIGHTS, with it,
// imitates the 8-bit weights of hardware.
vec2 bilinear(sampler2D image, vec2 place) {
#ifdef OWN_FILTER
    ivec2 size = textureSize(image, 0);
    vec2 texel = clamp(place * vec2(size) - 0.5, vec2(0.0), vec2(size - 1));
    ivec2 low = ivec2(texel), high = min(low + 1, size - 1);
    vec2 weight = texel - vec2(low);
#ifdef COARSE_WEIGHTS
    weight = round(weight * 256.0) / 256.0;
#endif
    vec4 left = vec4(texelFetch(image, low, 0).rg, texelFetch(image, ivec2(low.x, high.y), 0).rg);
    vec4 right = vec4(texelFetch(image, ivec2(high.x, low.y), 0).rg, texelFetch(image, high, 0).rg);
    vec4 rows = mix(left, right, weight.x);
    return mix(rows.xy, rows.zw, weight.y);
#else
    return textureLod(image, place, 0.0).rg;
#endif
}
