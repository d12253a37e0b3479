// The view, cut out of the finished escape buffer.
#include "field/bilinear.glsl"
#include "field/locate.glsl"

uniform sampler2D buffer_texture;
uniform vec4 to_place; // the shown square's centre, and a texture's units in one of the disc's
uniform float ceiling;

out float time;

void main() {
    vec2 x = locate();
    time = dot(x, x) < 1.0 ? min(bilinear(buffer_texture, to_place.xy + x * to_place.zw).r, ceiling)
                           : 0.0;
}
