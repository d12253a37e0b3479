// Two triangles for each texel of a mask. Those of a smooth square shrink to nothing.
uniform sampler2D tiles_mask;
uniform int tiles_across;
uniform vec2 tiles_size; // of a square, in clip space

void main() {
    int square = gl_VertexID / 6, vertex = gl_VertexID % 6;
    ivec2 at = ivec2(square % tiles_across, square / tiles_across);
    if (texelFetch(tiles_mask, at, 0).r > 0.0)
        at += ivec2(vertex & 1, vertex >= 2 && vertex <= 4);
    gl_Position = vec4(vec2(at) * tiles_size - 1.0, 0.0, 1.0);
}
