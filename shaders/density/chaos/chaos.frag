// One step of the chaos game, for points that all take the same xform. A texel is a point: x; y; 18
// bits of colour, 6 of the cell and 8 of the palette entry to plot; and the pixel to plot it in.
#include "density/variations/dialect.glsl"
#include "density/variations/plane.glsl"
#include "density/variations/flam3.glsl"
#include "density/variations/blurs.glsl"
#include "density/variations/cells.glsl"
#include "density/variations/extra.glsl"

uniform usampler2D points;

// Under xaos, for each row: the first of the rows that its points come from, their count, its own place among
// them, and the step's seed.
uniform usampler2D sources;

// See shader_text.c. Every xform has the first four vectors.
uniform vec4 numbers[4 + MORE_NUMBERS];

out uvec4 texel;

const uint NOWHERE = 0xffffffffu;

// Written for each xform. A point is x, y and colour.
vec3 take_xform(vec3 point);
vec3 take_finals(vec3 point);

vec2 take_affine(vec2 p, float a, float b, float c, float d, float e, float f) {
    return vec2(a * p.x + b * p.y + e, c * p.x + d * p.y + f);
}

// By its bits, since a compiler may assume that no number is NaN.
bool is_within(vec2 p, float limit) {
    uvec2 sizes = floatBitsToUint(p) & 0x7fffffffu;
    return max(sizes.x, sizes.y) < floatBitsToUint(limit);
}

// The sources are cut into as many equal parts as a row has lines of the cache, and each line reads
// along its own part, which memory can see coming. So every xform draws evenly on them all, and
// takes each point once. The four points of a line go to neighbouring rows, and so drift apart.
ivec2 source_of(ivec2 own, ivec4 rows) {
    int along = rows.z + min(own.x & 3, rows.y - 1);
    int line = (own.x >> 2) * rows.y + (along < rows.y ? along : along - rows.y);
    uint index = uint(line << 2 | own.x & 3);
    return ivec2(index % uint(POINTS_ACROSS), rows.x + int(index / uint(POINTS_ACROSS)));
}

ivec4 rows_of(int row) {
#ifdef XAOS
    return ivec4(texelFetch(sources, ivec2(row, 0), 0));
#else
    ivec3 deal = ivec3(numbers[0].xyz);
    return ivec4(0, deal.x, row + deal.y - (row + deal.y < deal.x ? 0 : deal.x), deal.z);
#endif
}

void main() {
    const float COLOR_STEPS = 262143.0;
    ivec2 own = ivec2(gl_FragCoord.xy);
    ivec4 rows = rows_of(own.y);
    uvec3 stored = textureLod(points, (vec2(source_of(own, rows)) + 0.5) / vec2(POINTS_ACROSS, numbers[0].w), 0.0).xyz;
    random_state = uint(own.y * POINTS_ACROSS + own.x) * 0x2545f491u + uint(rows.w) * 0x632be5abu;

    vec3 point = take_xform(vec3(uintBitsToFloat(stored.xy), float(int(stored.z >> 14)) / COLOR_STEPS));
    vec3 shown = take_finals(point);
    vec4 matrix = numbers[1], frame = numbers[2];
    float supersample = numbers[3].x, visibility = numbers[3].y, blending = numbers[3].z;
    vec2 place = take_affine(shown.xy, matrix.x, matrix.y, matrix.z, matrix.w, frame.x, frame.y);

    // An orbit that has run away starts again.
    vec2 luck = chance_pair();
    bool is_lost = !is_within(point.xy, 1e10);
    point.xy = is_lost ? 2.0 * luck - 1.0 : point.xy;

    bool is_plotted = !is_lost && is_within(place, 1e10) && luck.x <= visibility &&
                      min(place.x, place.y) >= 0.0 && all(lessThan(place, frame.zw));
    vec2 within = min(floor(fract(place) * supersample), supersample - 1.0);
    int entry = int(clamp(256.0 * shown.z + blending * luck.y, 0.0, 255.0));
    int color = int(clamp(point.z, 0.0, 1.0) * COLOR_STEPS + 0.5);
    texel = uvec4(floatBitsToUint(point.xy), color << 14 | int(within.y * supersample + within.x) << 8 | entry,
                  is_plotted ? uint(int(place.y) * int(frame.z) + int(place.x)) : NOWHERE);
}
