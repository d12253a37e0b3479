// Lets a vertex shader hand on the busiest uniforms of look.glsl, which takes them with
// LOOK_RELAYED. A fragment pays llvmpipe five times as much for a uniform as for a varying.
uniform vec2 look_field_scale, look_nearness_ramp, look_colors_scale;
uniform vec4 look_columns, look_rows;

flat out vec4 look_relayed_field, look_relayed_columns, look_relayed_rows;
flat out vec2 look_relayed_colors_scale;

void look_relay() {
    look_relayed_field = vec4(look_field_scale, look_nearness_ramp);
    look_relayed_columns = look_columns;
    look_relayed_rows = look_rows;
    look_relayed_colors_scale = look_colors_scale;
}
