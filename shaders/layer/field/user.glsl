// What a scene's own shader sees; docs/colour.md describes it. Part of look.glsl.

struct Pixel {
    float field, escape, depth;
    float value, nearness;
    vec2 position, view;
    vec4 color;
};

vec4 shade(Pixel p);

// A pixel that was really discarded would keep what an earlier frame left there.
#define discard return vec4(0.0)

vec4 palette(float place) {
    return look_palette(place == 1.0 ? 1.0 : fract(place));
}

uniform float look_depth;
uniform vec4 look_view; // its centre, and its width as a vector

vec4 look_pixel(ivec2 pixel) {
    vec2 field = look_fetch(pixel);
    vec2 view = look_in_view(vec2(pixel) + 0.5);
    vec2 position = look_view.xy + mat2(look_view.zw, -look_view.w, look_view.z) * view;
    vec4 color = shade(Pixel(field.r, look_measure(field), look_depth, look_value(field),
                             look_nearness(field), position, view, look_sample(pixel)));
    color = clamp(mix(color, vec4(0.0), isnan(color)), 0.0, 1.0);
#ifdef LOOK_TRANSPARENT
    return color;
#else
    return vec4(mix(look_background.rgb, color.rgb, color.a), 1.0);
#endif
}
