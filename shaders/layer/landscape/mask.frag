// Marks the squares of a landscape that need more rays than they have had.
#include "layer/bends.glsl"

uniform sampler2D earlier; // the beams, if the picture is of PROBES; else the mask of the probes
uniform vec2 bends_max;    // for a square to be left as it is, and to be marked as gentle, by 0.5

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
    float bend = max(max(most.r, most.g), max(most.b, most.a));
    marked = vec4(known < 0.0 || bend > bends_max.y ? 1.0 : bend > bends_max.x ? 0.5 : 0.0);
}
