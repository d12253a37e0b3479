// Keeping the nearest of several points to a node.
#include "field/distance/grid.glsl"
#include "field/distance/seed.glsl"

uniform sampler2D seeds;
uniform vec4 seeds_extent;

vec2 node;
vec3 best = vec3(NOWHERE, NOWHERE, 1e37); // the point, and the square of its distance

void offer(vec2 point) {
    float square = dot(point - node, point - node);
    best = square < best.z ? vec3(point, square) : best;
}

// Offers the four seeds of a block, which is given by the centre of its texel.
void offer_seeds(vec2 block) {
    block = clamp(block, vec2(0.5), seeds_extent.zw);
    vec4 found = grid_at(seeds, seeds_extent, block);
    vec4 x = seed_x(found) + BLOCK_X + 2.0 * block.x, y = seed_y(found) + BLOCK_Y + 2.0 * block.y;
    offer(vec2(x.x, y.x));
    offer(vec2(x.y, y.y));
    offer(vec2(x.z, y.z));
    offer(vec2(x.w, y.w));
}
