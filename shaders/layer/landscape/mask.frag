// Marks the squares of a landscape that need more rays than they have had.
#include "layer/bends.glsl"

uniform sampler2D earlier; // the beams, if the picture is of probes; else the mask of the probes
uniform int finer;         // these squares to the side of one of those
uniform bool is_probes;
uniform float bend_max;

out vec4 marked;

void main() {
    float known = texelFetch(earlier, ivec2(gl_FragCoord.xy) / finer, 0).r;
    vec4 most, squares;
    bends(is_probes || known > 0.0 ? side : 0, most, squares);
    marked = vec4(known < 0.0 || any(greaterThan(most, vec4(bend_max))));
}
