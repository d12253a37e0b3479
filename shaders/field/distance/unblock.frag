// From blocks of 2 by 2 pixels to a texel for each.
#include "field/distance/grid.glsl"

uniform sampler2D blocks;
uniform vec4 blocks_extent;

out float field;

void main() {
    vec4 block = grid_at(blocks, blocks_extent, 0.5 * gl_FragCoord.xy);
    ivec2 odd = ivec2(gl_FragCoord.xy) & 1;
    vec2 row = odd.y == 0 ? block.xy : block.zw;
    field = odd.x == 0 ? row.x : row.y;
}
