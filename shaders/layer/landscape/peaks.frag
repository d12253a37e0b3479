// The greatest height in each cell of a landscape's map, with the texels that border it.
uniform sampler2D heights;
uniform int side, cell;

out vec4 peak;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * cell;
    ivec2 low = max(corner - 1, 0), high = min(corner + cell, side - 1);
    float highest = 0.0;
    for (int y = low.y; y <= high.y; y++)
        for (int x = low.x; x <= high.x; x++)
            highest = max(highest, texelFetch(heights, ivec2(x, y), 0).r);
    peak = vec4(highest);
}
