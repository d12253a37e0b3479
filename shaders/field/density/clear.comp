// Empties the histogram.
#include "field/density/cells.glsl"

layout(local_size_x = 64) in;

uniform int cells_across;

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    for (int i = 0; i < CELL_WORDS && at.x < cells_across; i++)
        words[(at.y * cells_across + at.x) * CELL_WORDS + i] = 0u;
}
