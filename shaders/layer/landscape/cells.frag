// Bounds on the ground in each cell of a landscape's map: its height and its slope.
uniform sampler2D source; // the heights
uniform float texel;

out vec4 bounds;

// Half floats may be rounded down.
const float SLACK = 1.002;

// A cell's texels, and those around it.
const int SIDE = LAND_CELL + 2;

void main() {
    vec2 corner = (floor(gl_FragCoord.xy) * float(LAND_CELL) - 0.5) * texel;
    float above[SIDE], peak = 0.0;
    vec2 rise = vec2(0.0);
    for (int x = 0; x < SIDE; x++)
        above[x] = 0.0;
    for (int y = 0; y < SIDE; y++) {
        float left = 0.0, down = 0.0;
        for (int x = 0; x < SIDE; x++) {
            float here = textureLod(source, corner + vec2(x, y) * texel, 0.0).r;
            peak = max(peak, here);
            rise.x = x > 0 ? max(rise.x, abs(here - left)) : rise.x;
            down = max(down, abs(here - above[x]));
            above[x] = left = here;
        }
        rise.y = y > 0 ? max(rise.y, down) : 0.0;
    }
    bounds = vec4(SLACK * vec2(peak, length(rise)), 0.0, 0.0);
}
