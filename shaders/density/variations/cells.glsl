// The variations of programs other than flam3 that act on each cell of a grid. See flam3.glsl.

static vec2 v_boarders2(vec2 p, real w, real c, real left, real right) {
    return scaled(w, framed(p, abs(c), abs(c * left), abs(c) * (1.0f + abs(right))));
}

static vec2 center_of_cell(vec2 p, real size) {
    return scaled(size, vec2(floor(p.x / size) + 0.5f, floor(p.y / size) + 0.5f));
}

static real bubble_radius(real size, real space) {
    return 0.5f * size / (1.0f + space * space);
}

// A bubble in each cell. Its points get the weight `w`, and those around it `around`.
static vec2 bubble_wrap(vec2 p, real w, real around, real size, real space, real zoom, real inner,
                        real outer) {
    real radius = bubble_radius(size, space);
    real rim = pick(zoom * radius > 2.0f, 1.0f, v_bubble(vec2(zoom * radius, 0.0f), real(1.0f)).x);
    vec2 center = center_of_cell(p, size);
    vec2 local = minus(p, center), bulged = v_bubble(scaled(zoom, local), 1.0f / rim);
    vec2 turned = times(bulged, bearing(-mix(inner, outer, square_of(bulged))));
    return pick2(both(size != 0.0f, square_of(local) <= radius * radius),
                 scaled(w, plus(center, scaled(radius, turned))), scaled(around, p));
}

static vec2 v_bwraps(vec2 p, real w, real size, real space, real gain, real inner, real outer) {
    return bubble_wrap(p, w, w, size, space, gain * gain + 1e-6f, inner, outer);
}

static vec2 v_bwraps2(vec2 p, real w, real size, real space, real gain, real inner, real outer) {
    return bubble_wrap(p, w, w, size, space, gain * gain / size + 1e-6f, inner, outer);
}

static real zoom_by_radius(real size, real space, real gain) {
    return gain * gain / (bubble_radius(size, space) + 1e-6f) + 1e-6f;
}

static vec2 v_bwraps_apo(vec2 p, real w, real size, real space, real gain, real inner, real outer) {
    return bubble_wrap(p, w, w, size, space, zoom_by_radius(size, space, gain), inner, outer);
}

static vec2 v_pre_bwraps_apo(vec2 p, real w, real size, real space, real gain, real inner,
                             real outer) {
    return bubble_wrap(p, w, real(1.0f), size, space, zoom_by_radius(size, space, gain), inner,
                       outer);
}
