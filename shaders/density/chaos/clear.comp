// Empties a band of the histogram.
#include "density/chaos/cells.glsl"

layout(local_size_x = 64) in;

void main() {
    ivec2 at = ivec2(gl_GlobalInvocationID.xy);
    int pixel = band_start + at.y * pixels_across + at.x;
    for (int i = first_word(pixel); i < first_word(pixel + 1) && at.x < pixels_across; i++)
        words[i] = 0u;
}
