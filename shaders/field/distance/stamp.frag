// The seeds that one piece has for a block of pixels. stamp.vert describes the inputs.
#include "field/distance/grid.glsl"
#include "field/distance/seed.glsl"

uniform sampler2D charts;
uniform vec2 charts_scale;

flat in vec4 to_axes, taps, to_pixels, bounds, origin;

out vec4 seeds;

// Rounding first makes the texel the same whatever size the texture has grown to.
vec2 point_near(float x, float y) {
    vec2 texel = floor(bounds.xy + clamp(vec2(x, y), -bounds.zw, bounds.zw)) + 0.5;
    return textureLod(charts, texel * charts_scale, 0.0).xy;
}

void main() {
    vec2 center = 2.0 * gl_FragCoord.xy - origin.xy;
    vec4 x = center.x + BLOCK_X, y = center.y + BLOCK_Y;
    vec4 u = to_axes.x * x + to_axes.y * y;
    vec4 v = clamp(to_axes.z * x + to_axes.w * y, -origin.z, origin.z) - origin.w;
    vec4 least = vec4(SEED_NONE);
    for (float i = 0.0; i < taps.w; i++) {
        vec4 along = v + i * taps.z;
        vec4 s = taps.x * u - taps.y * along, t = taps.y * u + taps.x * along;
        vec2 a = point_near(s.x, t.x), b = point_near(s.y, t.y);
        vec2 c = point_near(s.z, t.z), d = point_near(s.w, t.w);
        s = vec4(a.x, b.x, c.x, d.x), t = vec4(a.y, b.y, c.y, d.y);
        least = min(least, seed_pack(to_pixels.x * s + to_pixels.z * t - x,
                                     to_pixels.y * s + to_pixels.w * t - y));
    }
    seeds = least;
}
