// Gives each corner of a block the nearest of the seeds around it, and of the points outside.
#include "field/distance/nearest.glsl"

uniform sampler2D border; // a row for each side; see border.h
uniform vec4 border_extent;

out vec2 point;

void main() {
    node = 2.0 * gl_FragCoord.xy - 1.0;
    offer_seeds(gl_FragCoord.xy - 1.0);
    offer_seeds(gl_FragCoord.xy - vec2(0.0, 1.0));
    offer_seeds(gl_FragCoord.xy - vec2(1.0, 0.0));
    offer_seeds(gl_FragCoord.xy);
#ifdef BORDER
    vec2 side = step(seeds_extent.zw, node);
    offer(grid_at(border, border_extent, vec2(node.x, side.y) + 0.5).xy);
    offer(grid_at(border, border_extent, vec2(node.y, side.x + 2.0) + 0.5).xy);
#endif
    point = best.xy;
}
