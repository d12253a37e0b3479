// One word over one rectangle. cascade.frag lists the defines.
layout(location = 0) in vec4 rect;   // in pixels: left, top, right, bottom
layout(location = 1) in vec4 linear; // how the place looked up moves with a pixel across, and down
layout(location = 2) in vec4 start;  // that place at the first corner; the word's time; its address
layout(location = 3) in vec4 clipmap; // the strip's corner; the last map's steps; 1 to look up
layout(location = 4) in vec4 rim;    // the clipmap's centre and half side, in the disc
layout(location = 5) in vec4 before_linear; // as `linear` and `start`, for the point in the disc
layout(location = 6) in vec4 before_start;  // before the last map
layout(location = 7) in vec4 first_level;   // the two mipmap levels to read
layout(location = 8) in vec4 second_level;
layout(location = 9) in vec4 level_filter;  // see `filtering` in word.glsl

uniform vec2 to_clip, shift;
uniform sampler2D mask;
uniform float tile;

out vec4 lookup; // the place, then the time and the address
#ifdef CLIPMAP
out vec4 strip;
#endif
#ifdef HOP
// Each hop magnifies the error in a place, and an interpolated one has lost some digits already.
flat out vec4 axes;   // `linear`
flat out vec4 anchor; // the place at the first corner, and that corner less the shift
#endif
#ifdef MIPMAPS
flat out vec4 finer, coarser;
flat out vec4 filtering;
#endif
#ifdef RIM
out vec4 points; // in the disc: before the last map, and after it
#endif

void main() {
    vec2 size = rect.zw - rect.xy;
    vec2 corner = size * vec2(gl_VertexID & 1, gl_VertexID >> 1), moved = corner + shift;
    lookup = vec4(start.xy + linear.xy * moved.x + linear.zw * moved.y, start.zw);
#ifdef CLIPMAP
    strip = clipmap;
#endif
#ifdef HOP
    axes = linear;
    anchor = vec4(start.xy, rect.xy - shift);
#endif
#ifdef MIPMAPS
    finer = first_level, coarser = second_level, filtering = level_filter;
#endif
#ifdef RIM
    points = vec4(before_start.xy + before_linear.xy * moved.x + before_linear.zw * moved.y,
                  rim.xy + rim.z * lookup.xy);
#endif
#ifdef MASK
    if (max(size.x, size.y) <= tile && texelFetch(mask, ivec2(rect.xy / tile), 0).r == 0.0)
        corner = vec2(0.0);
#endif
    gl_Position = vec4((rect.xy + corner) * to_clip - 1.0, 0.0, 1.0);
}
