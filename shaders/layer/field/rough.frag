// Marks the squares in which one sample a pixel is not enough: those where the picture bends.
#include "layer/bends.glsl"

uniform bool wants_noise; // mark only those in which sixteen are not enough either

out vec4 rough;

void main() {
    vec4 most, squares;
    bends(BENDS_SIDE, most, squares);
    vec4 noise = sqrt(squares / float(2 * BENDS_SIDE * BENDS_SIDE));
    vec4 excess = wants_noise ? noise / (NOISE_MAX / 255.0) : most / (BEND_MAX / 255.0);
    rough = vec4(any(greaterThan(excess, vec4(1.0))));
}
