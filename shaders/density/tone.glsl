// From the logarithm of a density, and its colours, to a pixel, as flam3 does it. All is encoded.
uniform vec4 tone_curve; // brightness, 1 / gamma, the threshold, and the slope up to it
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

vec4 tone_pixel(vec4 light) {
    light = max(light * tone_curve.x, 1e-30);
    float cover = pow(light.a, tone_curve.y);
    if (light.a < tone_curve.z)
        cover = mix(light.a * tone_curve.w, cover, light.a / tone_curve.z);
    cover = light.a > 1e-30 ? cover : 0.0;
    vec3 color = tone_highlight(tone_color.x * cover / light.a * light.rgb, tone_color.y);
#ifdef TONE_MUTED
    color += (1.0 - tone_color.x) * pow(light.rgb, vec3(tone_curve.y)) * sign(cover);
#endif
    float behind = (1.0 - min(cover, 1.0)) * tone_background.a, alpha = min(cover, 1.0) + behind;
    color = (color + behind * tone_background.rgb) / max(alpha, 1e-12);
    return vec4(clamp(color, 0.0, 1.0), alpha);
}
