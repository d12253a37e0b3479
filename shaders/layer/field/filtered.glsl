// The colours of a prefiltered field, 2 by 2 samples at a time. Part of look.glsl; see
// src/color/color_table.h and src/field/spread.h.

uniform vec4 look_columns; // a level's column is x * level + y, up to z; w is the length of a row
// Spreads are measured in the first row's. x and y are one level and one spread unit, z is the last
// row, and w is a footprint's variance in pixels or, for a distance, its side in scene units.
uniform vec4 look_rows;
uniform vec2 look_colors_scale;

#ifdef LOOK_RELAYED
flat in vec4 look_relayed_columns, look_relayed_rows;
flat in vec2 look_relayed_colors_scale;
#define look_columns look_relayed_columns
#define look_rows look_relayed_rows
#define look_colors_scale look_relayed_colors_scale
#endif

vec2 look_colors_entry(float index) {
    float row = (index + 0.5) * look_colors_scale.x;
    return vec2(fract(row), (floor(row) + 0.5) * look_colors_scale.y);
}

#ifdef LOOK_PACKED
uniform usampler2D look_colors;

vec4 look_filtered_color(float index) {
    return look_unpack(textureLod(look_colors, look_colors_entry(floor(index + 0.5)), 0.0).r);
}
#else
uniform sampler2D look_colors;

vec4 look_filtered_color(float index) {
    return mix(textureLod(look_colors, look_colors_entry(floor(index)), 0.0),
               textureLod(look_colors, look_colors_entry(ceil(index)), 0.0), fract(index));
}
#endif

// Where in the table a block of samples have their colours. Both run row by row.
vec4 look_entries(vec4 samples) {
#ifdef LOOK_LOGARITHMIC
    vec4 levels = log2(1.0 + look_gain * samples);
#else
    vec4 levels = samples;
#endif
#ifdef LOOK_DISTANCE
    // A distance has slope 1, but for where it is 0. The numbers are 1 / ln 2 and the root of 12.
    vec4 spreads = min(samples, look_rows.w) * (look_rows.x * look_gain * 1.4427 / 3.4641) /
                   (1.0 + look_gain * samples);
    vec4 squares = spreads * spreads;
#else
    ivec4 codes = floatBitsToInt(samples) & LOOK_CODE_MAX;
    vec4 spreads = intBitsToFloat((codes + (127 << 2) - 1) << 21 | 1 << 20) * look_rows.y;
    // A slope spreads a pixel evenly over its rise, which gives a twelfth of that squared.
#ifdef LOOK_BY_QUADS
    vec2 rise = look_rows.x * vec2(dFdx(levels.x), dFdy(levels.x));
#else
    vec2 rise = 0.5 * look_rows.x * (levels.yz + levels.ww - levels.xx - levels.zy);
#endif
    vec4 squares = mix(vec4(0.0), spreads * spreads, greaterThan(codes, ivec4(0))) +
                   dot(rise, rise) * look_rows.w;
#endif
    vec4 rows = clamp(vec4((floatBitsToInt(squares) >> 22) - (127 << 1) + 1), 0.0, look_rows.z);
    return rows * look_columns.w +
           clamp(look_columns.x * levels + look_columns.y, 0.0, look_columns.z);
}

// The samples of the block whose first pixel is `at`.
vec4 look_block(ivec2 at) {
    return vec4(look_texel(at).r, look_texel(at + ivec2(1, 0)).r, look_texel(at + ivec2(0, 1)).r,
                look_texel(at + ivec2(1, 1)).r);
}

// With LOOK_BY_QUADS, neighbouring fragments must ask for neighbouring pixels.
vec4 look_sample(ivec2 pixel) {
#if defined(BLOCKS) && defined(LOOK_BY_QUADS)
    vec4 samples = vec4(look_in_block(pixel));
#elif defined(BLOCKS)
    vec4 samples = look_texel(pixel >> 1);
#elif defined(LOOK_BY_QUADS)
    vec4 samples = look_texel(pixel).rrrr;
#else
    vec4 samples = look_block(pixel & ~1);
#endif
    vec4 entries = look_entries(samples);
    vec2 row = (pixel.y & 1) == 0 ? entries.xy : entries.zw;
    return look_filtered_color((pixel.x & 1) == 0 ? row.x : row.y);
}
