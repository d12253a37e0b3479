// The variations of programs other than flam3, as in variations.glsl.

vec2 v_blur3D(vec2 p, float w) {
    return v_gaussian_blur(p, w) * sin(PI * random());
}

vec2 v_boarders2(vec2 p, float w, float c, float left, float right) {
    return w * framed(p, abs(c), abs(c * left), abs(c) * (1.0 + abs(right)));
}

// A bubble in each cell of a grid.
vec2 v_bwraps(vec2 p, float w, float size, float space, float gain, float inner, float outer) {
    float radius = 0.5 * size / (1.0 + space * space), zoom = gain * gain + 1e-6;
    float rim = zoom * radius > 2.0 ? 1.0 : v_bubble(vec2(zoom * radius, 0.0), 1.0).x;
    vec2 center = (floor(p / size) + 0.5) * size, bulged = v_bubble(zoom * (p - center), 1.0 / rim);
    vec2 inside = center + radius * times(bulged, direction(-mix(inner, outer, square_of(bulged))));
    return w * (size != 0.0 && square_of(p - center) <= radius * radius ? inside : p);
}

vec2 v_curl3D(vec2 p, float w, float cx, float cy, float cz) {
    vec3 c = vec3(cx, -cy, cz);
    return w * (p + square_of(p) * c.xy) / (1.0 + 2.0 * dot(c.xy, p) + dot(c, c) * square_of(p));
}

vec2 v_epispiral(vec2 p, float w, float n, float thickness, float holes) {
    float reach = thickness == 0.0 ? 1.0 : thickness * random();
    return w * (reach / cos(n * angle_from_x(p)) - holes) * normalize(p);
}

vec2 v_epispiral_wf(vec2 p, float w, float waves) {
    return 0.5 * w / cos(waves * angle_from_y(p)) * normalize(p);
}

vec2 v_flipcircle(vec2 p, float w) {
    return w * (square_of(p) > w * w ? p : conjugate(p));
}

vec2 v_hemisphere(vec2 p, float w) {
    return w * inversesqrt(square_of(p) + 1.0) * p;
}

// Moves the Poincare disc to a neighbouring tile of the tiling {sides, meeting}.
vec2 v_hypertile(vec2 p, float w, float sides, float meeting, float neighbour) {
    float ratio = (1.0 + cos(TAU / meeting)) / (cos(TAU / sides) + cos(TAU / meeting));
    vec2 shift = (ratio > 0.0 ? inversesqrt(ratio) : 1.0) * direction(TAU * neighbour / sides);
    return w * over(p + conjugate(shift), times(shift, p) + vec2(1.0, 0.0));
}

vec2 v_hypertile1(vec2 p, float w, float sides, float meeting) {
    return v_hypertile(p, w, sides, meeting, random_branch(sides));
}

vec2 v_hypertile2(vec2 p, float w, float sides, float meeting) {
    return times(v_hypertile(p, w, sides, meeting, 0.0),
                 direction(TAU * random_branch(sides) / sides));
}

vec2 v_julia3D(vec2 p, float w, float power) {
    return v_julian(p, w, power, 1.0);
}

vec2 v_julian2(vec2 p, float w, float power, float dist, float a, float b, float c, float d,
               float e, float f) {
    return v_julian(mat2(a, c, b, d) * p + vec2(e, f), w, power, dist);
}

vec2 v_juliaq(vec2 p, float w, float power, float divisor) {
    return w * root_of(p, divisor * angle_from_x(p) + TAU * random_branch(power), power, divisor);
}

// The point and its mirror image move apart by the weight. Axis 2 is depth.
vec2 v_post_axis_symmetry_wf(vec2 p, float w, float axis, float x, float y, float rotation) {
    vec2 center = vec2(x, y), normal = axis < 0.5 ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    vec2 moved = times(p - center + 0.5 * w * normal, direction(-radians(rotation)));
    return axis > 1.5 ? p : center + (random() < 0.5 ? moved : reflect(moved, normal));
}

vec2 v_post_point_symmetry_wf(vec2 p, float w, float x, float y, float order) {
    return vec2(x, y) + w * times(p - vec2(x, y), direction(TAU * random_branch(order) / order));
}

vec2 v_secant(vec2 p, float w) {
    return vec2(w * p.x, 1.0 / cos(w * length(p)));
}

vec2 v_sineblur(vec2 p, float w, float power) {
    return w / PI * acos(2.0 * pow(random() + TINY, power) - 1.0) * direction(TAU * random());
}

vec2 v_twoface(vec2 p, float w) {
    return p.x > 0.0 ? v_spherical(p, w) : w * p;
}

vec2 v_unpolar(vec2 p, float w) {
    return w / TAU * complex_exp(p.yx).yx;
}
