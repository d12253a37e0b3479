// A rectangle around one piece, over a target of blocks. The piece's axes are the directions in its
// chart that it stretches most and least, and a pixel's lookups lie along the second.
layout(location = 0) in vec4 rect;    // along and across, in pixels; across, times the lookups
layout(location = 1) in vec4 frame;   // its centre and direction, in pixels
layout(location = 2) in vec4 backward;// from pixels to texels along each axis
layout(location = 3) in vec4 lookups; // the first axis; the texels between lookups; their number
layout(location = 4) in vec4 linear;  // from texels to pixels
layout(location = 5) in vec4 chart;   // its middle, and how far from that its last texels are
layout(location = 6) in vec4 strip;   // how far out the middle lookup may be; from it to the first

uniform vec2 to_clip, shift;

flat out vec4 to_axes, taps, to_pixels, bounds;
flat out vec4 origin; // the centre, then `strip`

void main() {
    vec2 corner = vec2((gl_VertexID & 1) == 0 ? rect.x : rect.z,
                       (gl_VertexID < 2 ? rect.y : rect.w) / lookups.w);
    origin = vec4(frame.xy - shift, strip.xy);
    to_axes = backward, taps = lookups, to_pixels = linear, bounds = chart;
    vec2 place = origin.xy + mat2(frame.zw, -frame.w, frame.z) * corner;
    gl_Position = vec4(place * to_clip - 1.0, 0.0, 1.0);
}
