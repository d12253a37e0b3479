// The distance to the attractor, from the nearest of its points to each pixel's centre.
#include "field/distance/ease.glsl"

uniform sampler2D nearest; // in pixels; it has a border of one texel around the target
uniform vec2 shift;

float field_at(vec2 at) {
#ifdef SHIFTED
    // The points of the four pixels around find thin parts. Inside a solid part they are too far
    // apart, and there the pixels' own distances tell.
    vec2 corner = floor(at - 0.5) + 0.5, share = at - corner;
    ivec2 texel = ivec2(corner + 1.0);
    vec2 p = texelFetch(nearest, texel, 0).xy;
    vec2 q = texelFetch(nearest, texel + ivec2(1, 0), 0).xy;
    vec2 r = texelFetch(nearest, texel + ivec2(0, 1), 0).xy;
    vec2 s = texelFetch(nearest, texel + ivec2(1, 1), 0).xy;
    vec4 x = vec4(p.x, q.x, r.x, s.x) - corner.x, y = vec4(p.y, q.y, r.y, s.y) - corner.y;
    vec4 dx = x - vec4(0.0, 1.0, 0.0, 1.0), dy = y - vec4(0.0, 0.0, 1.0, 1.0);
    vec4 own = sqrt(dx * dx + dy * dy);
    vec2 rows = mix(own.xz, own.yw, share.x);
    vec4 squares = (x - share.x) * (x - share.x) + (y - share.y) * (y - share.y);
    float least = sqrt(min(min(squares.x, squares.y), min(squares.z, squares.w)));
    float d = min(least, mix(rows.x, rows.y, share.y));
#else
    float d = distance(at, texelFetch(nearest, ivec2(at) + 1, 0).xy);
#endif
    return EASED(d);
}

#ifdef BLOCKS
out vec4 field;

void main() {
    vec2 at = 2.0 * gl_FragCoord.xy - 0.5 + shift;
    field = vec4(field_at(at), field_at(at + vec2(1.0, 0.0)), field_at(at + vec2(0.0, 1.0)),
                 field_at(at + 1.0));
}
#else
out float field;

void main() {
    field = field_at(gl_FragCoord.xy + shift);
}
#endif
