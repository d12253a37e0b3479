// Gold contour lines that drift outwards over dark enamel. `lines` is a parameter of the scene.
vec4 shade(Pixel p) {
    float level = lines * sqrt(p.field) + 1.0 - 4.0 * t;
    float pixels_from_line = abs(fract(level) - 0.5) / max(fwidth(level), 1e-4);
    float line = 1.0 - smoothstep(0.0, 1.1, pixels_from_line);
    float on_attractor = 1.0 - smoothstep(0.0, 0.004, p.field);

    vec3 enamel = palette(0.3 * p.nearness * p.nearness).rgb;
    vec3 gold = palette(0.62 + 0.08 * (p.view.x - p.view.y)).rgb;
    vec3 color = mix(enamel, gold, line * smoothstep(0.0, 0.5, p.nearness) * 0.85);
    return vec4(mix(color, palette(0.52).rgb, on_attractor), 1.0);
}
