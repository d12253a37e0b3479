// From a field to colours, sRGB-encoded with straight alpha. src/color/tone_map.h explains the
// ramps. A user's shader shares this scope, hence the prefix on every name.

uniform sampler2D look_field;
uniform vec2 look_field_scale;
uniform vec4 look_to_view;
uniform vec2 look_corner;
uniform float look_gain;
uniform vec2 look_value_ramp, look_nearness_ramp, look_attractor_ramp;
uniform vec2 look_cycling; // cycles, offset
uniform float look_last;   // the table's entry at the end of the palette
uniform vec4 look_background, look_attractor;

// A vertex shader may relay the busiest uniforms: see relay.glsl.
#ifdef LOOK_RELAYED
flat in vec4 look_relayed_field;
#define look_field_scale look_relayed_field.xy
#define look_nearness_ramp look_relayed_field.zw
#endif

// Lookups go by textureLod(), which costs llvmpipe a third less than texelFetch().
vec2 look_entry(float index) {
    float row = (index + 0.5) / float(LOOK_SIDE);
    return vec2(fract(row), (floor(row) + 0.5) / float(LOOK_SIDE));
}

#ifdef LOOK_PACKED
uniform usampler2D look_table;

vec4 look_unpack(uint word) {
    ivec3 parts = ivec3(word & 2047u, word >> 11 & 2047u, word >> 22);
    return vec4(vec3(parts) * (1.0 / vec3(2040.0, 2040.0, 1020.0)), 1.0);
}

vec4 look_palette(float place) {
    return look_unpack(textureLod(look_table, look_entry(floor(place * look_last + 0.5)), 0.0).r);
}
#else
uniform sampler2D look_table;

vec4 look_palette(float place) {
    float at = place * look_last;
    return mix(textureLod(look_table, look_entry(floor(at)), 0.0),
               textureLod(look_table, look_entry(ceil(at)), 0.0), fract(at));
}
#endif

float look_ramp(vec2 ramp, float x) {
    return clamp(ramp.x * x + ramp.y, 0.0, 1.0);
}

float look_measure(vec2 field) {
#ifdef LOOK_INDEX
    return field.g;
#else
    return field.r;
#endif
}

float look_level(vec2 field) {
#ifdef LOOK_LOGARITHMIC
    return log2(1.0 + look_gain * look_measure(field));
#else
    return look_measure(field);
#endif
}

float look_value(vec2 field) {
#ifdef LOOK_INDEX
    return look_ramp(look_value_ramp, field.r);
#else
    return look_ramp(look_value_ramp, look_level(field));
#endif
}

float look_nearness(vec2 field) {
    return look_ramp(look_nearness_ramp, look_level(field));
}

// Stopping just short of 0 and 1 keeps the ends of the palette from wrapping into each other.
vec4 look_cycled(float value) {
    return look_palette(fract(look_cycling.x * clamp(value, 2e-6, 1.0 - 2e-6) + look_cycling.y));
}

// Blends as light does, with squares standing in for the sRGB curve.
vec4 look_blend(vec4 from, vec4 to, float share) {
#ifdef LOOK_TRANSPARENT
    float alpha = mix(from.a, to.a, share);
    share = alpha > 0.0 ? min(share * to.a / alpha, 1.0) : 1.0;
#else
    float alpha = 1.0;
#endif
    return vec4(sqrt(mix(from.rgb * from.rgb, to.rgb * to.rgb, share)), alpha);
}

// How much of the palette's colour shows against the background.
float look_presence(float nearness) {
#ifdef LOOK_DISTANCE
    float halo = smoothstep(0.05, 1.0, nearness);
    return 0.4 * halo * halo * halo;
#else
    float body = smoothstep(0.2, 0.5, nearness);
    return body * body;
#endif
}

vec4 look_color(vec2 field) {
    vec4 color = look_cycled(look_value(field));
#ifdef LOOK_INDEX
    float nearness = look_nearness(field);
    color.rgb *= mix(0.05, 1.0, nearness * nearness * nearness * (2.0 - nearness));
#endif
#ifdef LOOK_BACKGROUND
    color = look_blend(look_background, color, look_presence(look_nearness(field)));
#endif
    float cover = look_ramp(look_attractor_ramp, look_measure(field));
#ifdef LOOK_DISTANCE
    cover *= cover;
#endif
#if defined(LOOK_ATTRACTOR)
    color = look_blend(color, look_attractor, cover);
#elif defined(LOOK_DISTANCE)
    color = look_blend(color, look_cycled(1.0), cover);
#endif
    return color;
}

vec4 look_texel(ivec2 texel) {
    return textureLod(look_field, (vec2(texel) + 0.5) * look_field_scale, 0.0);
}

float look_in_block(ivec2 pixel) {
    vec4 block = look_texel(pixel >> 1);
    vec2 row = (pixel.y & 1) == 0 ? block.xy : block.zw;
    return (pixel.x & 1) == 0 ? row.x : row.y;
}

vec2 look_fetch(ivec2 pixel) {
#ifdef BLOCKS
    vec2 field = vec2(look_in_block(pixel));
#else
    vec2 field = look_texel(pixel).rg;
#endif
#ifdef LOOK_LEVELS
    field = ceil(field * (1.0 - 1e-5));
#endif
    return field;
}

#ifdef LOOK_FILTERED
#include "layer/field/filtered.glsl"
#else
vec4 look_sample(ivec2 pixel) {
    return look_color(look_fetch(pixel));
}
#endif

// From the picture's centre, in view widths, with y up.
vec2 look_in_view(vec2 pixel) {
    return mat2(look_to_view.xy, look_to_view.zw) * pixel + look_corner;
}

// The mean in linear light lies a little beyond the root mean square, to within an 8-bit step.
vec4 look_mean(vec3 mean, vec3 mean_square) {
    return vec4(mean + 1.15 * (sqrt(mean_square) - mean), 1.0);
}

#ifdef LOOK_USER
#include "layer/field/user.glsl"
#elif defined(LOOK_INDEX) && defined(BLOCKS)
#include "layer/field/address_border.glsl"
#elif defined(LOOK_FINE)
vec4 look_pixel(ivec2 pixel) {
    ivec2 at = 2 * pixel;
    vec4 a = look_sample(at), b = look_sample(at + ivec2(1, 0));
    vec4 c = look_sample(at + ivec2(0, 1)), d = look_sample(at + 1);
#ifdef LOOK_PACKED
    return look_mean(0.25 * (a + b + c + d).rgb, 0.25 * (a * a + b * b + c * c + d * d).rgb);
#else
    vec4 light = srgb_to_light(a) + srgb_to_light(b) + srgb_to_light(c) + srgb_to_light(d);
    return light.a > 0.0 ? srgb_from_light(0.25 * light) : a;
#endif
}
#else
vec4 look_pixel(ivec2 pixel) {
    return look_sample(pixel);
}
#endif
