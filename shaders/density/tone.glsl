// From the logarithm of a density, and its colours, to a pixel, as flam3 does it. All is encoded.
uniform vec4 tone_gain;  // the brightness of each channel, and of the level
uniform vec4 tone_curve; // 1 / gamma, the threshold, and the slope up to it
uniform vec2 tone_color; // vibrancy and highlight power
uniform vec4 tone_background;
uniform sampler2D tone_source;
uniform int tone_margin;

vec4 tone_light(ivec2 at) {
    return texelFetch(tone_source, at + tone_margin, 0);
}

// A colour too bright to show clips, keeps its hue, or pales towards white.
vec3 tone_highlight(vec3 color, float power) {
    float excess = max(max(color.r, color.g), max(color.b, 1.0));
    vec3 dimmed = color / excess;
    return power < 0.0 ? mix(dimmed, color, min(-power, 1.0))
                       : mix(vec3(1.0), dimmed, pow(excess, -power));
}

#ifdef TONE_GRADIENT
uniform vec4 tone_corners[4];
uniform vec4 tone_place; // a scale and a shift, from a pixel to the picture's unit square

// Each quarter of the picture blends its own four corners, of which one is the middle.
vec3 tone_backdrop(ivec2 at) {
    vec2 place = min(vec2(at) * tone_place.xy + tone_place.zw, 1.0);
    vec2 inward = 1.0 - abs(2.0 * place - 1.0);
    vec4 mean = 0.25 * (tone_corners[0] + tone_corners[1] + tone_corners[2] + tone_corners[3]);
    return (mix(mix(tone_corners[0], tone_corners[1], place.x),
                mix(tone_corners[2], tone_corners[3], place.x), place.y) +
            inward.x * inward.y * (tone_background - mean)).rgb;
}
#else
vec3 tone_backdrop(ivec2 at) {
    return tone_background.rgb;
}
#endif

#ifdef TONE_CURVES
uniform sampler2D tone_levels;
uniform float tone_sparing;

vec3 tone_over(vec3 color, vec3 backdrop) {
    vec3 level = clamp(color + (1.0 - tone_sparing) * backdrop, 0.0, 1.0);
    ivec3 entry = ivec3(level * float(TONE_LEVELS - 1) + 0.5);
    return tone_sparing * backdrop + vec3(texelFetch(tone_levels, ivec2(entry.r, 0), 0).r,
                                          texelFetch(tone_levels, ivec2(entry.g, 0), 0).g,
                                          texelFetch(tone_levels, ivec2(entry.b, 0), 0).b);
}
#else
vec3 tone_over(vec3 color, vec3 backdrop) {
    return color + backdrop;
}
#endif

#ifdef TONE_SATURATION
uniform float tone_saturation; // is added to that of HSL

// What is grey, to within half a step of 8 bits, has no hue to strengthen.
vec3 tone_saturate(vec3 color) {
    float high = max(color.r, max(color.g, color.b)), low = min(color.r, min(color.g, color.b));
    float lightness = 0.5 * (high + low), room = 1.0 - abs(high + low - 1.0);
    float chroma = clamp(high - low + tone_saturation * room, 0.0, room);
    return clamp(lightness + (color - lightness) * (chroma / max(high - low, 0.002)), 0.0, 1.0);
}
#else
vec3 tone_saturate(vec3 color) {
    return color;
}
#endif

vec4 tone_pixel(ivec2 at) {
    vec4 light = max(tone_light(at) * tone_gain, 1e-30);
    float cover = pow(light.a, tone_curve.x);
    if (light.a < tone_curve.y)
        cover = mix(light.a * tone_curve.z, cover, light.a / tone_curve.y);
    cover = light.a > 1e-30 ? cover : 0.0;
    vec3 color = tone_highlight(tone_color.x * cover / light.a * light.rgb, tone_color.y);
#ifdef TONE_MUTED
    color += (1.0 - tone_color.x) * pow(light.rgb, vec3(tone_curve.x)) * sign(cover);
#endif
    float behind = (1.0 - min(cover, 1.0)) * tone_background.a, alpha = min(cover, 1.0) + behind;
    color = tone_over(color, behind * tone_backdrop(at)) / max(alpha, 1e-12);
    return vec4(tone_saturate(clamp(color, 0.0, 1.0)), alpha);
}
