// What a ray sees of a landscape: lit ground, haze and sky. Follows land.glsl.

uniform sampler2D land_shadows;
uniform vec4 land_light; // the way to it on the map, and the cosine of its elevation over its width

// As srgb_to_light(). Where 8 bits will be kept, a cubic in the root stands in for the power.
vec4 land_to_light(vec4 color) {
#ifdef LOOK_ENCODED_GROUND
    vec3 base = (color.rgb + 0.055) / 1.055, root = sqrt(base);
    vec3 curve = base * base * (((0.08329 * root - 0.30393) * root + 1.16191) * root + 0.05886);
    return vec4(mix(curve, color.rgb / 12.92, lessThanEqual(color.rgb, vec3(0.04045))), 1.0);
#else
    return srgb_to_light(color);
#endif
}

// How closely the way to the light passes over the ground, against the width of the light there.
float land_unshadowed(vec3 at) {
    vec2 place = 0.5 + (at.xy - 0.5) * mat2(land_light.xy, -land_light.y, land_light.x);
    vec4 shadow = textureLod(land_shadows, place, 0.0);
    vec2 shares = (at.z * land_side - shadow.xz) * land_light.z / shadow.yw;
    float over_plain = 0.5 + (at.z + light_source.z) / (2.0 * LAND_PENUMBRA);
    return smoothstep(0.0, 1.0, min(min(shares.x, 1.0 + shares.y), over_plain));
}

// Also the colour of the haze, where `ray` points down. Here, as for the light, y runs up the map.
vec4 land_sky(vec3 ray) {
#ifdef LOOK_BACKGROUND
    return srgb_to_light(look_background);
#else
    float glow = exp(ray.z > 0.0 ? -7.0 * ray.z : 3.0 * ray.z);
    float sunward = 0.5 + 0.5 * dot(ray.xy, light_source.xy);
    return land_to_light(look_cycled(0.1 + glow * mix(0.35, 0.7, sunward)));
#endif
}

// What is seen of the ground at a distance of `gone` along a ray; the sky, if that is negative.
vec4 land_surface(vec3 ray, float gone) {
    vec3 at = land_eye.xyz + gone * ray, way = ray * vec3(1, -1, 1);
    vec2 by = vec2(1.0 / land_side, 0.0);
    vec2 rise = vec2(land_height(at.xy + by) - land_height(at.xy - by),
                     land_height(at.xy - by.yx) - land_height(at.xy + by.yx));
    vec4 color = textureLod(land_colors, at.xy, 0.0);
#ifdef LOOK_ENCODED_GROUND
    color = land_to_light(color);
#endif
    color = light_ground(color, 0.5 * land_side * rise, -way, land_unshadowed(at));
#ifndef LOOK_TRANSPARENT
    color.a = 1.0;
#endif
    // Haze thickens beyond the centre, and hides the edge of the disc, where the map may end.
    float radius = length(2.0 * at.xy - 1.0), beyond = max(gone - 0.8 * land_eye.w, 0.0);
    float haze = 1.0 - exp(-1.6 * beyond) * (1.0 - smoothstep(0.4, 1.0, radius));
    vec4 sky = land_sky(way);
    return gone < 0.0 || radius >= 1.0 ? sky : mix(color, sky, haze * haze);
}
