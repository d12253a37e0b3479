// Adds a step's points to the histogram. Whole numbers give the same sums in any order.
#include "density/chaos/cells.glsl"

layout(local_size_x = 64) in;

uniform usampler2D points, palette;

void main() {
    uvec4 point = texelFetch(points, ivec2(gl_GlobalInvocationID.xy), 0);
    if (point.w == 0xffffffffu)
        return;
    uvec4 color = texelFetch(palette, ivec2(point.z & 255u, 0), 0);
    int first = first_word(int(point.w));
    atomicAdd(words[first + COUNTS + int(point.z >> 8 & 63u)], 1u);
    for (int i = 0; i < 3; i++)
        if (atomicAdd(words[first + i], color[i]) > ~color[i])
            atomicAdd(words[first + CARRIES], 1u << 10 * i);
}
