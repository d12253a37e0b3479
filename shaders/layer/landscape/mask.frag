// Marks the squares of a landscape that need more rays than they have had.
#include "layer/bends.glsl"

uniform sampler2D earlier; // the beams, if the picture is of PROBES; else the mask of the probes
uniform float bend_max;

out vec4 marked;

void main() {
    vec4 most, squares;
#ifdef PROBES
    ivec2 beam = ivec2(gl_FragCoord.xy * (float(LAND_SQUARE) / float(LAND_BEAM)));
    float known = texelFetch(earlier, beam, 0).r;
    bends(BENDS_SIDE, most, squares);
#else
    float known = texelFetch(earlier, ivec2(gl_FragCoord.xy), 0).r;
    bends(known > 0.0 ? BENDS_SIDE : 0, most, squares);
#endif
    marked = vec4(known < 0.0 || any(greaterThan(most, vec4(bend_max))));
}
