// Reading grids of nodes and of blocks.

// The texel at `place`, or the nearest in use. `extent` holds the size of a texel in texture
// coordinates, and the centre of the last one in use. This costs llvmpipe less than texelFetch().
vec4 grid_at(sampler2D grid, vec4 extent, vec2 place) {
    return textureLod(grid, min(place, extent.zw) * extent.xy, 0.0);
}

// The pixels of a block, row by row, from its centre.
const vec4 BLOCK_X = vec4(-0.5, 0.5, -0.5, 0.5), BLOCK_Y = vec4(-0.5, -0.5, 0.5, 0.5);
