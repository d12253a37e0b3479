// Continuous escape time under z^2 + c. With PREFILTER, its mean and spread over the pixel.
#include "field/locate.glsl"
#include "field/residual.glsl"
#include "field/spread.glsl"

uniform vec2 c;
uniform vec4 disc; // centre, and 1 / radius
uniform float ceiling;

out float time;

float square_in_disc(vec2 z) {
    vec2 x = (z - disc.xy) * disc.z;
    return dot(x, x);
}

// `stretch` is the square of the most that the orbit magnifies its start while it is near the set.
float escape_time(vec2 z, out float stretch) {
    float count = 0.0, before = 1.0, after = square_in_disc(z), derivative = 1.0;
    stretch = 0.0;
    while (after < 1.0 && count < ceiling) {
#ifdef PREFILTER
        float square = dot(z, z);
        stretch = max(stretch, square < 4.0 ? derivative : 0.0);
        derivative = min(4.0 * square * derivative, 1e30);
#endif
        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
        before = after;
        after = square_in_disc(z);
        count += 1.0;
    }
    return clamp(count - 1.0 + residual(before, max(after, 1.0)), 0.0, ceiling);
}

#ifdef PREFILTER
uniform int samples; // in fours
uniform vec4 offsets[JULIA_SAMPLES_MAX / 2]; // in the plane: four of x, then four of y, and so on
uniform float smooth_stretch, spread_unit;

// Four orbits in one loop hide each other's latency.
vec4 escape_times(vec4 x, vec4 y) {
    vec4 counts = vec4(0.0), before = vec4(1.0);
    vec4 after = ((x - disc.x) * (x - disc.x) + (y - disc.y) * (y - disc.y)) * disc.z * disc.z;
    for (float count = 0.0; count < ceiling && any(lessThan(after, vec4(1.0))); count++) {
        bvec4 inside = lessThan(after, vec4(1.0));
        vec4 next = x * x - y * y + c.x;
        y = mix(y, 2.0 * x * y + c.y, inside);
        x = mix(x, next, inside);
        before = mix(before, after, inside);
        after = ((x - disc.x) * (x - disc.x) + (y - disc.y) * (y - disc.y)) * disc.z * disc.z;
        counts += vec4(inside);
    }
    for (int i = 0; i < 4; i++)
        counts[i] += residual(before[i], max(after[i], 1.0)) - 1.0;
    return clamp(counts, 0.0, ceiling);
}

void main() {
    float stretch;
    vec2 z = locate(), sums = vec2(0.0);
    float first = log2(2.0 + escape_time(z, stretch));
    int more = stretch > smooth_stretch ? samples : 0;
    for (int i = 0; 4 * i < more; i++) {
        vec4 times = escape_times(z.x + offsets[2 * i], z.y + offsets[2 * i + 1]);
        vec4 levels = log2(2.0 + times) - first;
        sums += vec2(dot(levels, vec4(1.0)), dot(levels, levels));
    }
    sums /= float(more + 1);
    float spread = sqrt(max(sums.y - sums.x * sums.x, 0.0)) / spread_unit;
    time = spread_pack(vec4(max(exp2(first + sums.x) - 2.0, 0.0)), vec4(spread)).x;
}
#else
void main() {
    float stretch;
    time = escape_time(locate(), stretch);
}
#endif
