// One step of the chaos game, for points that all take the same xform. A texel is a point: x, y,
// its colour above the palette entry to plot, and the histogram's cell to plot it in.
#include "field/density/plane.glsl"
#include "field/density/variations.glsl"
#include "field/density/plugins.glsl"

uniform usampler2D points;

// For each row: the first of the rows that its points come from, their count, its own place among
// them, and the step's seed.
uniform usampler2D sources;

// See shader_text.c.
uniform vec4 numbers[NUMBER_VECTORS];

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

// Each row of the sources is dealt out evenly, in an order of its own. Every point is taken once.
ivec2 source_of(ivec2 own, ivec4 rows) {
    int row = rows.z + int((float(own.x) + 0.5) * float(rows.y) / float(POINTS_ACROSS));
    row = rows.x + (row < rows.y ? row : row - rows.y);
    uint order = scramble(uint(rows.w + row));
    return ivec2((uint(own.x) * (order | 1u) + (order >> 16)) & uint(POINTS_ACROSS - 1), row);
}

void main() {
    ivec2 own = ivec2(gl_FragCoord.xy);
    ivec4 rows = ivec4(texelFetch(sources, ivec2(own.y, 0), 0));
    uvec3 stored = texelFetch(points, source_of(own, rows), 0).xyz;
    random_state = scramble(uint(own.y * POINTS_ACROSS + own.x)) + uint(rows.w);

    vec3 point = take_xform(vec3(uintBitsToFloat(stored.xy), float(int(stored.z >> 8)) / 16777215.0));
    vec3 shown = take_finals(point);
    vec4 matrix = numbers[0], frame = numbers[1];
    float visibility = numbers[2].x, blending = numbers[2].y;
    vec2 place = take_affine(shown.xy, matrix.x, matrix.y, matrix.z, matrix.w, frame.x, frame.y);

    // An orbit that has run away starts again.
    vec2 chance = vec2(random(), random());
    bool is_lost = !is_within(point.xy, 1e10);
    point.xy = is_lost ? 2.0 * chance - 1.0 : point.xy;

    bool is_plotted = !is_lost && is_within(place, 1e10) && chance.x < visibility &&
                      min(place.x, place.y) >= 0.0 && all(lessThan(place, frame.zw));
    int entry = int(clamp(256.0 * shown.z + blending * chance.y, 0.0, 255.0));
    uint color = uint(int(clamp(point.z, 0.0, 1.0) * 16777215.0));
    texel = uvec4(floatBitsToUint(point.xy), color << 8 | uint(entry),
                  is_plotted ? uint(int(place.y) * int(frame.z) + int(place.x)) : NOWHERE);
}
