// The same rectangle in each group's strip of the atlas.
uniform vec4 rect;     // within the strip: its corner, and its size
uniform vec4 to_place; // the clipmap's centre within the strip, and the side of a texel
uniform vec2 strip_size, to_clip;
uniform int strips_down;

out vec4 lookup; // the place in the clipmap's units, and the strip's corner

void main() {
    vec2 corner = vec2(gl_InstanceID / strips_down, gl_InstanceID % strips_down) * strip_size;
    vec2 texel = rect.xy + rect.zw * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    lookup = vec4((texel - to_place.xy) * to_place.z, corner);
    gl_Position = vec4((corner + texel) * to_clip - 1.0, 0.0, 1.0);
}
