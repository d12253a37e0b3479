// The greatest height within four distances of each cell, each twice the last. One pass looks along
// the rows of the cells, and a second looks DOWN the columns of its result.
uniform sampler2D source;
uniform float texel;

out vec4 summits;

const vec4 REACHES = float(LAND_SUMMIT_CELLS) / vec4(8, 4, 2, 1);

void main() {
    vec4 highest = vec4(0.0);
    for (int i = -LAND_SUMMIT_CELLS; i <= LAND_SUMMIT_CELLS; i++) {
#ifdef DOWN
        vec4 there = textureLod(source, (gl_FragCoord.xy + vec2(0, i)) * texel, 0.0);
#else
        vec4 there = textureLod(source, (gl_FragCoord.xy + vec2(i, 0)) * texel, 0.0).rrrr;
#endif
        highest = mix(highest, max(highest, there), lessThanEqual(vec4(abs(i)), REACHES));
    }
    summits = highest;
}
