uniform vec4 locate_linear;
uniform vec2 locate_shift;

// Where this fragment samples the plane.
vec2 locate() {
    return locate_linear.xy * gl_FragCoord.x + locate_linear.zw * gl_FragCoord.y + locate_shift;
}
