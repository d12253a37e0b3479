// What a ray sees of a landscape: lit ground, haze and sky. Follows height.glsl.

// The shader that includes this defines it.
float land_unshadowed(vec3 at);

// Also the colour of the haze, where `ray` points down.
vec4 land_sky(vec3 ray) {
#ifdef LOOK_BACKGROUND
    return srgb_to_light(look_background);
#else
    float glow = exp(ray.z > 0.0 ? -7.0 * ray.z : 3.0 * ray.z);
    float sunward = 0.5 + 0.5 * dot(ray.xy, light_source.xy);
    return srgb_to_light(look_cycled(0.1 + glow * mix(0.35, 0.7, sunward)));
#endif
}

// What is seen of the ground at a distance of `gone` along a ray.
vec4 land_surface(vec3 ray, float gone) {
    vec3 at = land_eye.xyz + gone * ray;
    vec2 slope = 0.5 * vec2(land_height(at.xy + vec2(1, 0)) - land_height(at.xy - vec2(1, 0)),
                            land_height(at.xy + vec2(0, 1)) - land_height(at.xy - vec2(0, 1)));
    vec4 color = textureLod(land_colors, land_place(at.xy), 0.0);
#ifdef LOOK_ENCODED_GROUND
    color = srgb_to_light(vec4(color.rgb, 1.0));
#endif
    color = light_ground(color, slope, -ray, land_unshadowed(at));
#ifndef LOOK_TRANSPARENT
    color.a = 1.0;
#endif
    // Haze thickens beyond the centre, and hides the edge of the map.
    float beyond = max(gone - 0.8 * land_eye.w, 0.0) / land_side;
    float rim = smoothstep(0.4, 1.0, length(2.0 * at.xy / land_side - 1.0));
    float haze = 1.0 - exp(-1.6 * beyond) * (1.0 - rim);
    return mix(color, land_sky(ray), haze * haze);
}
