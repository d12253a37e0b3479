// Joins a square of texels into one. A texel holds the field's mean less and plus its spread.
//   TAILS  it holds moments: see src/field/cascade/tails.h
#include "field/cascade/atlas.glsl"

uniform vec4 source; // the level to read
uniform int leap;    // how many levels finer that is: 0 for a copy
uniform float outermost; // how far the last page reaches

in vec4 lookup;

out vec4 result;

void main() {
    int side = 1 << leap, taps = side * side;
    float offset = 1.0 / source.z, middle = 0.5 * float(side - 1), first = 0.0;
    vec2 sums = vec2(0.0);
    for (int i = 0; i < taps; i++) {
        vec2 place = lookup.xy + offset * (vec2(i & (side - 1), i >> leap) - middle);
        vec2 beyond = on_pages(clamp(place, -0.999 * outermost, 0.999 * outermost), lookup.zw);
        vec2 pair = read_atlas(on_mipmap(source + vec4(lookup.zw, 0.0, 0.0), place, beyond));
#ifdef TAILS
        sums += pair;
#else
        // Measuring from the first mean keeps the squares small.
        first = i == 0 ? 0.5 * (pair.x + pair.y) : first;
        pair -= first;
        sums += vec2(pair.x + pair.y, dot(pair, pair));
#endif
    }
#ifdef TAILS
    result = vec4(sums / float(taps), 0.0, 0.0);
#else
    sums /= float(2 * taps);
    float spread = sqrt(max(sums.y - sums.x * sums.x, 0.0));
    result = vec4(first + sums.x + vec2(-spread, spread), 0.0, 0.0);
#endif
}
