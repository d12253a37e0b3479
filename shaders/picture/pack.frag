// Packs a block of finished pixels into one texel; see src/gpu/readback.c. A software
// rasteriser pays by the fragment, so each makes several pixels. With FUSED it colours and lights
// the field itself; otherwise `source` holds linear light, or for PACK_FIELD the field. With
// BLOCKS, a texel of the field holds 2 by 2 pixels. With TONE it maps the tone of a density.

#include "color/srgb.glsl"

out uvec4 texel;

#ifdef TONE
#include "density/tone.glsl"

vec4 encoded_at(ivec2 at) {
    return tone_pixel(at);
}

vec4 light_at(ivec2 at) {
#ifdef PACK_FIELD
    return tone_light(at);
#else
    return srgb_to_light(encoded_at(at));
#endif
}
#elif defined(FUSED) && !defined(PACK_FIELD)
#include "layer/field/look.glsl"

#ifdef LOOK_RELIEF
#include "layer/field/relief.glsl"

vec4 lit(vec4 color, ivec2 at) {
    return look_relief(srgb_to_light(color), at + MARGIN, REACH);
}

vec4 light_at(ivec2 at) {
    return lit(look_pixel(at + MARGIN), at);
}

vec4 encoded_at(ivec2 at) {
    return srgb_from_light(light_at(at));
}

#ifdef LOOK_FILTERED
#define BY_LIT_BLOCKS
// The four pixels from `at`, given their entries in the table of colours.
mat4 lit_run(vec4 run, ivec2 at) {
    return mat4(srgb_from_light(lit(look_filtered_color(run.x), at)),
                srgb_from_light(lit(look_filtered_color(run.y), at + ivec2(1, 0))),
                srgb_from_light(lit(look_filtered_color(run.z), at + ivec2(2, 0))),
                srgb_from_light(lit(look_filtered_color(run.w), at + ivec2(3, 0))));
}
#endif
#else
vec4 encoded_at(ivec2 at) {
    return look_pixel(at);
}

vec4 light_at(ivec2 at) {
    return srgb_to_light(look_pixel(at));
}
#endif

#if defined(BLOCKS) && !defined(LOOK_FINE)
#define BY_BLOCKS
// What colored_run() needs of a block's four pixels.
vec4 block_at(ivec2 at) {
#ifdef LOOK_FILTERED
    return look_entries(look_texel(at));
#else
    return look_texel(at);
#endif
}

mat4 colored_run(vec4 run) {
#ifdef LOOK_FILTERED
    return mat4(look_filtered_color(run.x), look_filtered_color(run.y), look_filtered_color(run.z),
                look_filtered_color(run.w));
#else
    return mat4(look_color(run.xx), look_color(run.yy), look_color(run.zz), look_color(run.ww));
#endif
}
#endif
#else
uniform sampler2D source;

vec4 light_at(ivec2 at) {
#ifdef BLOCKS
    return vec4(texelFetch(source, at >> 1, 0)[(at.y & 1) * 2 + (at.x & 1)]);
#else
    return texelFetch(source, at + MARGIN, 0);
#endif
}

vec4 encoded_at(ivec2 at) {
    return srgb_from_light(light_at(at));
}
#endif

// The four pixels from (4 * column, row), as the columns of a matrix.
mat4 encoded_run(int column, int row) {
    ivec2 at = ivec2(column * (4 / DOWNSCALE), row);
#if DOWNSCALE == 2
    vec4 first = encoded_at(at), second = encoded_at(at + ivec2(1, 0));
    return mat4(first, first, second, second);
#elif defined(BY_BLOCKS)
    vec4 left = block_at(at >> 1), right = block_at((at >> 1) + ivec2(1, 0));
    return colored_run((row & 1) == 0 ? vec4(left.xy, right.xy) : vec4(left.zw, right.zw));
#else
    return mat4(encoded_at(at), encoded_at(at + ivec2(1, 0)), encoded_at(at + ivec2(2, 0)),
                encoded_at(at + ivec2(3, 0)));
#endif
}

// A row of Bayer's 4x4 matrix, from 0 to 1. The pattern is fixed and fine, so a codec spends
// little on it, and it never moves a value that is already whole.
vec4 dither_row(int row) {
    vec4 upper = (row & 1) == 0 ? vec4(0.5, 8.5, 2.5, 10.5) : vec4(12.5, 4.5, 14.5, 6.5);
    vec4 lower = (row & 1) == 0 ? vec4(3.5, 11.5, 1.5, 9.5) : vec4(15.5, 7.5, 13.5, 5.5);
    return ((row & 2) == 0 ? upper : lower) / 16.0;
}

uint bytes(vec4 values) {
    ivec4 whole = ivec4(values);
    return uint(whole.x | whole.y << 8 | whole.z << 16 | whole.w << 24);
}

uvec2 shorts(vec4 color) {
    uvec4 whole = uvec4(color * 65535.0 + 0.5);
    return whole.xz | whole.yw << 16;
}

// Limited-range BT.709.
const vec3 LUMA = vec3(0.2126, 0.7152, 0.0722);
const vec3 TO_Y = 219.0 * LUMA;
const vec3 TO_CB = 224.0 / 1.8556 * (vec3(0.0, 0.0, 1.0) - LUMA);
const vec3 TO_CR = 224.0 / 1.5748 * (vec3(1.0, 0.0, 0.0) - LUMA);

// This format has no alpha, so the picture is laid over black.
mat4x3 flattened(mat4 run) {
    return mat4x3(run[0].rgb * run[0].a, run[1].rgb * run[1].a, run[2].rgb * run[2].a,
                  run[3].rgb * run[3].a);
}

uvec4 yuv_block(ivec2 block) {
#if DOWNSCALE == 2
    mat4x3 upper = flattened(encoded_run(block.x, block.y)), lower = upper;
#elif defined(BY_LIT_BLOCKS)
    ivec2 at = block * ivec2(4, 2);
    vec4 left = look_entries(look_block(at + MARGIN));
    vec4 right = look_entries(look_block(at + MARGIN + ivec2(2, 0)));
    mat4x3 upper = flattened(lit_run(vec4(left.xy, right.xy), at));
    mat4x3 lower = flattened(lit_run(vec4(left.zw, right.zw), at + ivec2(0, 1)));
#elif defined(BY_BLOCKS)
    ivec2 at = block * ivec2(2, 1);
    vec4 left = block_at(at), right = block_at(at + ivec2(1, 0));
    mat4x3 upper = flattened(colored_run(vec4(left.xy, right.xy)));
    mat4x3 lower = flattened(colored_run(vec4(left.zw, right.zw)));
#else
    mat4x3 upper = flattened(encoded_run(block.x, block.y * 2));
    mat4x3 lower = flattened(encoded_run(block.x, block.y * 2 + 1));
#endif
    mat4x3 both = upper + lower;
    mat2x3 means = mat2x3(both[0] + both[1], both[2] + both[3]) * 0.25;
    vec4 dither = dither_row(block.y);
    vec2 bias = 128.0 + ((block.x & 1) == 0 ? dither.xy : dither.zw);
    return uvec4(bytes(TO_Y * upper + 16.0 + dither_row(2 * block.y)),
                 bytes(TO_Y * lower + 16.0 + dither_row(2 * block.y + 1)),
                 bytes(vec4(TO_CB * means + bias, 0.0, 0.0)),
                 bytes(vec4(TO_CR * means + bias, 0.0, 0.0)));
}

void main() {
    ivec2 block = ivec2(gl_FragCoord.xy);
    int row = block.y / DOWNSCALE;
#if defined(PACK_YUV420)
    texel = yuv_block(block);
#elif defined(PACK_RGBA8)
    mat4 run = encoded_run(block.x, row) * 255.0;
    vec4 dither = dither_row(block.y);
    texel = uvec4(bytes(run[0] + dither.x), bytes(run[1] + dither.y), bytes(run[2] + dither.z),
                  bytes(run[3] + dither.w));
#elif defined(PACK_RGBA16)
    texel = uvec4(shorts(encoded_at(ivec2(2 * block.x / DOWNSCALE, row))),
                  shorts(encoded_at(ivec2((2 * block.x + 1) / DOWNSCALE, row))));
#elif defined(PACK_LINEAR)
    texel = floatBitsToUint(light_at(block / DOWNSCALE));
#else
    ivec2 at = ivec2(4 * block.x, row);
    texel = floatBitsToUint(vec4(light_at(at).r, light_at(at + ivec2(1, 0)).r,
                                 light_at(at + ivec2(2, 0)).r, light_at(at + ivec2(3, 0)).r));
#endif
}
