// Fills a landscape's pixels from the probes, of which each block of 2 by 2 has one.
#include "layer/mean.glsl"

uniform sampler2D probes;
uniform vec2 scale;

void main() {
    mean_add(textureLod(probes, gl_FragCoord.xy * scale, 0.0));
}
