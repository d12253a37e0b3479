// Bounds on the ground in each cell of a landscape's map: its height and its slope. Cells run from
// the bottom left corner, and the map's rows from the top.
uniform sampler2D heights;
uniform int side;
uniform vec2 scale;

out vec4 bounds;

// Half floats may be rounded down.
const float SLACK = 1.002;

float height(int x, int y) {
    vec2 texel = clamp(vec2(x, side - 1 - y), 0.0, float(side - 1));
    return textureLod(heights, (texel + 0.5) * scale, 0.0).r;
}

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * LAND_CELL - 1;
    float below[LAND_CELL + 2], peak = 0.0;
    vec2 rise = vec2(0.0);
    for (int x = 0; x < LAND_CELL + 2; x++)
        below[x] = 0.0;
    for (int y = 0; y < LAND_CELL + 2; y++) {
        for (int x = 0; x < LAND_CELL + 2; x++) {
            float here = height(corner.x + x, corner.y + y);
            peak = max(peak, here);
            vec2 change = abs(here - vec2(below[max(x - 1, 0)], below[x]));
            rise = max(rise, vec2(x > 0, y > 0) * change);
            below[x] = here;
        }
    }
    bounds = vec4(SLACK * vec2(peak, length(rise) ), 0.0, 0.0);
}
