// Copies blocks of 2 by 2 pixels to single pixels, or with BLOCKS to blocks. Below `rows`, the
// target is its own upper part, turned by half a turn.
uniform sampler2D blocks;
uniform vec2 size; // of the target
uniform float rows;

out vec4 result;

void main() {
    bool turns = gl_FragCoord.y > rows;
    ivec2 at = ivec2(turns ? size - gl_FragCoord.xy : gl_FragCoord.xy);
#ifdef BLOCKS
    vec4 block = texelFetch(blocks, at, 0);
    result = turns ? block.wzyx : block;
#else
    result = vec4(texelFetch(blocks, at >> 1, 0)[(at.y & 1) * 2 + (at.x & 1)]);
#endif
}
