// A point for each texel of a mask, which covers its square of pixels, or lies out of sight if the
// texel is 0. A software rasteriser would shade the diagonal of two triangles twice.
uniform sampler2D land_mask;
uniform vec2 land_squares; // how many there are each way

flat out float land_mark;

void main() {
    int across = int(land_squares.x);
    ivec2 square = ivec2(gl_VertexID % across, gl_VertexID / across);
    land_mark = texelFetch(land_mask, square, 0).r;
    float depth = land_mark > 0.0 ? 0.0 : 2.0;
    gl_Position = vec4(2.0 * (vec2(square) + 0.5) / land_squares - 1.0, depth, 1.0);
    gl_PointSize = float(LAND_SQUARE);
}
