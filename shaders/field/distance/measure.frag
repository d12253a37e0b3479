// The distances of a block of pixels, from their seeds and the points of the block's corners.
#include "field/distance/ease.glsl"
#include "field/distance/grid.glsl"
#include "field/distance/seed.glsl"

uniform sampler2D nodes, seeds;
uniform vec4 nodes_extent, seeds_extent;
uniform vec2 shift;

out vec4 field;

// `point` is measured from the block's centre.
vec4 squares_to(vec2 point) {
    return (point.x - BLOCK_X) * (point.x - BLOCK_X) + (point.y - BLOCK_Y) * (point.y - BLOCK_Y);
}

void main() {
    vec2 center = 2.0 * gl_FragCoord.xy + shift;
    vec4 found = grid_at(seeds, seeds_extent, gl_FragCoord.xy);
    vec4 x = seed_x(found) + BLOCK_X, y = seed_y(found) + BLOCK_Y;
    vec4 squares = vec4(1e37);
    for (int i = 0; i < 4; i++) {
        vec2 corner = grid_at(nodes, nodes_extent, gl_FragCoord.xy + vec2(i & 1, i >> 1)).xy;
        squares = min(squares, min(squares_to(corner - center), squares_to(vec2(x[i], y[i]))));
    }
    vec4 distances = sqrt(squares);
    field = EASED(distances);
}
