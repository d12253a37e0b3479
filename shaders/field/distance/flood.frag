// Gives each node the nearest of the points that the nodes around it have. Those are on a finer
// grid for UP, on a coarser one for DOWN, and otherwise on the same.
#include "field/distance/nearest.glsl"

uniform sampler2D source, own;
uniform vec4 source_extent, own_extent;
uniform float spacing; // of the nodes, in pixels
uniform float stride;  // in nodes

out vec2 point;

vec2 source_at(vec2 place) {
    return grid_at(source, source_extent, place).xy;
}

void main() {
    vec2 place = gl_FragCoord.xy;
    node = (place - 1.0) * spacing + 1.0;
#if defined(UP)
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4; x++)
            offer(source_at(2.0 * place - 2.5 + vec2(x, y)));
#elif defined(DOWN)
    vec2 corner = floor(0.5 * place), share = 0.5 * place - corner;
    vec2 p = source_at(corner + 0.5), q = source_at(corner + vec2(1.5, 0.5));
    vec2 r = source_at(corner + vec2(0.5, 1.5)), s = source_at(corner + 1.5);
    offer(grid_at(own, own_extent, place).xy);
    offer(p);
    offer(q);
    offer(r);
    offer(s);
    // Along a smooth edge the nearest point lies between theirs. Missing it would leave scallops.
    offer_seeds(floor(0.5 * mix(mix(p, q, share.x), mix(r, s, share.x), share.y)) + 0.5);
#else
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            offer(source_at(place + stride * vec2(x, y)));
#endif
    point = best.xy;
}
