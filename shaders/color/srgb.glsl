// Between sRGB-encoded colour with straight alpha, and linear light with premultiplied alpha.

vec4 srgb_to_light(vec4 color) {
    vec3 curve = pow((color.rgb + 0.055) / 1.055, vec3(2.4));
    vec3 light = mix(curve, color.rgb / 12.92, lessThanEqual(color.rgb, vec3(0.04045)));
    return vec4(light * color.a, color.a);
}

vec4 srgb_from_light(vec4 premultiplied) {
    vec3 light = clamp(premultiplied.rgb / max(premultiplied.a, 1e-12), 0.0, 1.0);
    vec3 curve = 1.055 * pow(max(light, 1e-4), vec3(1.0 / 2.4)) - 0.055;
    return vec4(mix(curve, light * 12.92, lessThanEqual(light, vec3(0.0031308))), premultiplied.a);
}
