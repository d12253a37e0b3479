// Lights the ground of a relief. Directions have x to the view's right, y to its top and z up.
uniform vec4 light_source; // the way to the light, and the highest ground in view widths
uniform vec2 light_finish; // ambient, shine

// The 48th power of the cosine between them. Squaring is cheaper than pow().
float light_gleam(vec3 normal, vec3 halfway) {
    float gleam = max(dot(normal, halfway), 0.0);
    gleam *= gleam * gleam;
    for (int i = 0; i < 4; i++)
        gleam *= gleam;
    return gleam;
}

// `color` is premultiplied linear light. Level ground under a high light keeps its colour.
vec4 light_ground(vec4 color, vec2 slope, vec3 to_eye, float unshadowed) {
    vec3 normal = normalize(vec3(-slope, 1.0)), halfway = normalize(light_source.xyz + to_eye);
    float direct = unshadowed * max(dot(normal, light_source.xyz), 0.0) / max(light_source.z, 0.5);
    float gleam = max(light_gleam(normal, halfway) - light_gleam(vec3(0, 0, 1), halfway), 0.0);
    vec3 gleam_color = 0.06 * color.a + 1.5 * color.rgb;
    vec3 lit = color.rgb * mix(direct, 1.0, light_finish.x) +
               gleam_color * (gleam * unshadowed * light_finish.y);
    return vec4(min(lit, color.a), color.a);
}
