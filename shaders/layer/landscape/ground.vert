// As cover.vert, over a landscape's map.
#include "layer/field/relay.glsl"

uniform float ground_side;
uniform vec2 ground_origin; // the texel of the map that the field's first stands for

out vec2 ground_pixel;      // of the field
out vec2 ground_place;      // from the centre, in the land's radius

void main() {
    ground_place = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    ground_pixel = 0.5 * (ground_place + 1.0) * ground_side - ground_origin;
    look_relay();
    gl_Position = vec4(ground_place, 0.0, 1.0);
}
