// Continuous escape time under z^2 + c, at a pixel's centre.
#include "field/locate.glsl"
#include "field/residual.glsl"

uniform vec2 c;
uniform vec4 disc; // centre, and 1 / radius
uniform float ceiling;

out float time;

float square_in_disc(vec2 z) {
    vec2 x = (z - disc.xy) * disc.z;
    return dot(x, x);
}

void main() {
    vec2 z = locate();
    float count = 0.0, before = 1.0, after = square_in_disc(z);
    while (after < 1.0 && count < ceiling) {
        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
        before = after;
        after = square_in_disc(z);
        count += 1.0;
    }
    time = clamp(count - 1.0 + residual(before, max(after, 1.0)), 0.0, ceiling);
}
