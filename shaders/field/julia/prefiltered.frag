// The mean and spread of the escape time under z^2 + c, over each of a block's 2 by 2 pixels.
// Their four orbits run in one loop, and hide each other's latency.
#include "field/locate.glsl"
#include "field/residual.glsl"
#include "field/spread.glsl"

uniform vec2 c;
uniform vec4 disc; // centre, and 1 / radius
uniform float ceiling, spread_unit;
uniform int samples;                     // that a rough pixel takes beside its centre
uniform vec2 offsets[JULIA_SAMPLES_MAX]; // of those, in the plane

out vec4 result;

vec4 squares_in_disc(vec4 x, vec4 y) {
    return ((x - disc.x) * (x - disc.x) + (y - disc.y) * (y - disc.y)) * (disc.z * disc.z);
}

void advance(inout vec4 x, inout vec4 y) {
    vec4 product = x * y;
    x = x * x - y * y + c.x;
    y = product + product + c.y;
}

// An orbit that leaves the disc never returns, so it is tested once in a stride. The stride in
// which it leaves, and may overflow, is thrown away and taken again step by step.
vec4 levels_at(vec4 x, vec4 y) {
    vec4 counts = vec4(0.0);
    for (float count = 0.0; count < ceiling; count += float(JULIA_STRIDE)) {
        vec4 next_x = x, next_y = y;
        for (int i = 0; i < JULIA_STRIDE; i++)
            advance(next_x, next_y);
        bvec4 inside = lessThan(squares_in_disc(next_x, next_y), vec4(1.0));
        x = mix(x, next_x, inside), y = mix(y, next_y, inside);
        counts += float(JULIA_STRIDE) * vec4(inside);
        if (!any(inside))
            break;
    }
    vec4 before = vec4(1.0), after = squares_in_disc(x, y);
    for (int i = 0; i < JULIA_STRIDE; i++) {
        bvec4 inside = lessThan(after, vec4(1.0));
        advance(x, y);
        before = mix(before, after, inside);
        after = mix(after, squares_in_disc(x, y), inside);
        counts += vec4(inside);
    }
    for (int i = 0; i < 4; i++)
        counts[i] += residual(before[i], max(after[i], 1.0)) - 1.0;
    return log2(JULIA_LEVEL_BASE + clamp(counts, 0.0, ceiling));
}

// How far a block and its neighbours are from lying in one plane.
float bend_of(vec4 levels) {
    vec2 across = levels.yw - levels.xz, down = levels.zw - levels.xy;
    return abs(across.x - across.y) + dot(abs(dFdx(across)) + abs(dFdy(down)), vec2(0.25));
}

void main() {
    vec2 middle = 2.0 * locate() - locate_shift;
    const vec4 ACROSS = vec4(-0.5, 0.5, -0.5, 0.5), DOWN = vec4(-0.5, -0.5, 0.5, 0.5);
    vec4 x = middle.x + locate_linear.x * ACROSS + locate_linear.z * DOWN;
    vec4 y = middle.y + locate_linear.y * ACROSS + locate_linear.w * DOWN;
    vec4 first = levels_at(x, y), sums = vec4(0.0), squares = vec4(0.0);
    int more = bend_of(first) > float(JULIA_ROUGH_BEND) * spread_unit ? samples : 0;
    for (int i = 0; i < more; i++) {
        vec4 levels = levels_at(x + offsets[i].x, y + offsets[i].y) - first;
        sums += levels;
        squares += levels * levels;
    }
    vec4 means = sums / float(more + 1);
    vec4 spreads = sqrt(max(squares / float(more + 1) - means * means, 0.0));
    result = spread_pack(max(exp2(first + means) - JULIA_LEVEL_BASE, 0.0), spreads / spread_unit);
}
