// What the fragment shaders of cascade.vert share. cascade.frag lists the defines.
#include "field/cascade/atlas.glsl"
#include "field/residual.glsl"

uniform float ceiling, addresses;

in vec4 lookup;
#if defined(CLIPMAP) || defined(MIPMAPS)
in vec4 strip;
#endif
#ifdef MIPMAPS
flat in vec4 finer, coarser;
flat in vec4 filtering; // z is the coarser level's weight, and w the spread units in a step
#endif

#ifdef FETCH
inout vec4 result;
#else
out vec4 result;
#endif

// What a smooth function of the fragment is at the four samples of its block.
vec4 by_slope(float center) {
    const vec4 ACROSS = vec4(-0.25, 0.25, -0.25, 0.25), DOWN = vec4(-0.25, -0.25, 0.25, 0.25);
    return center + ACROSS * dFdx(center) + DOWN * dFdy(center);
}

#ifdef RIM
in vec4 points;

// The squared distances before and after the last map, at `by` fragments from this one's centre.
vec2 rim_squares(vec2 by) {
    vec4 ends = points + dFdx(points) * by.x + dFdy(points) * by.y;
    return vec2(dot(ends.xy, ends.xy), dot(ends.zw, ends.zw));
}

// What a path that leaves the disc at the last map adds to the word's time. It is not positive.
float exit_time(float before, float after) {
    return strip.z * (residual(before, max(after, 1.0)) - 1.0);
}
#endif

void set_depth(float time) {
#if defined(ADDRESS)
    // Among words that reach the ceiling, the lowest address wins.
    gl_FragDepth = time < ceiling ? time / (time + ceiling)
                                  : 1.0 - 0.5 * round(lookup.w) / addresses;
#elif defined(BY_DEPTH)
    gl_FragDepth = time / (time + ceiling);
#endif
}
