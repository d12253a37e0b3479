// Adds a step's points to the histogram. Whole numbers give the same sums in any order.
#include "density/chaos/cells.glsl"

layout(local_size_x = 64) in;

uniform usampler2D points, palette;
uniform int step_number;

void main() {
    uvec4 point = texelFetch(points, ivec2(gl_GlobalInvocationID.xy), 0);
    uvec4 color = texelFetch(palette, ivec2(point.z & 255u, 0), 0);
    // An entry's alpha is the chance that it is plotted.
    uint luck = (gl_GlobalInvocationID.y * 4096u + gl_GlobalInvocationID.x) * 0x2545f491u +
                uint(step_number) * 0x9e3779b9u;
    if (!is_in_band(int(point.w)) || (luck >> 8) * 255u >> 24 >= color.a)
        return;
    int first = first_word(int(point.w));
    atomicAdd(words[first + COUNTS + int(point.z >> 8 & 63u)], 1u);
    for (int i = 0; i < 3; i++)
        if (atomicAdd(words[first + i], color[i]) > ~color[i])
            atomicAdd(words[first + CARRIES], 1u << 10 * i);
}
