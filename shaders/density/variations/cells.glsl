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

// The site of a cell of crackle: a corner of the grid, moved by a hash of its place. As z changes,
// each site swings to and fro. Adding 1.5 * 2^23 leaves a whole number in a float's last bits.
static vec2 crackle_site(vec2 corner, real distort, real z) {
    uint bits =
        scramble(bits_of(corner.x + 12582912.0f) * 0x9e3779b9u + bits_of(corner.y + 12582912.0f));
    vec2 phase = scaled(real(1.0f / 65536.0f), vec2(real_of(bits & 0xffffu), real_of(bits >> 16)));
    vec2 swing = vec2(abs(2.0f * fract(phase.x + z) - 1.0f), abs(2.0f * fract(phase.y + z) - 1.0f));
    return plus(corner, scaled(distort, minus(swing, vec2(0.5f, 0.5f))));
}

// Steps through the nine corners around `middle`, by rows.
static vec2 next_corner(vec2 corner, vec2 middle) {
    return pick2(corner.x > middle.x, vec2(middle.x - 1.0f, corner.y + 1.0f),
                 vec2(corner.x + 1.0f, corner.y));
}

static vec2 corner_of_nearest_site(vec2 p, real distort, real z) {
    vec2 middle = vec2(floor(p.x), floor(p.y)), corner = minus(middle, vec2(1.0f, 1.0f));
    vec2 nearest = middle;
    real least = real(1e30f);
    for (int i = 0; i < 9; i++) {
        real square = square_of(minus(crackle_site(corner, distort, z), p));
        nearest = pick2(square < least, corner, nearest);
        least = min(square, least);
        corner = next_corner(corner, middle);
    }
    return nearest;
}

// A blurred disc, broken into Voronoi cells. In each, a point's share of the way from the site to
// the edge is raised to a power, and scaled.
static vec2 v_crackle(vec2 p, real w, real size, real power, real distort, real scale, real z) {
    vec2 first = chance_pair(), second = chance_pair();
    real radius = 0.5f * (first.x + first.y) + 0.25f * (second.x - 0.5f);
    vec2 point = scaled(2.0f / size * radius, direction_of_turns(second.y - 0.5f));
    vec2 middle = corner_of_nearest_site(point, distort, z);
    vec2 corner = minus(middle, vec2(1.0f, 1.0f));
    vec2 site = crackle_site(middle, distort, z), offset = minus(point, site);
    real share = real(TINY);
    for (int i = 0; i < 9; i++) {
        vec2 apart = minus(crackle_site(corner, distort, z), site);
        share = max(share,
                    2.0f * (offset.x * apart.x + offset.y * apart.y) / (square_of(apart) + TINY));
        corner = next_corner(corner, middle);
    }
    vec2 moved = plus(site, scaled(scale * pow(share, power - 1.0f), offset));
    return pick2(size == 0.0f, vec2(0.0f, 0.0f), scaled(0.5f * w * size, moved));
}

// A whirl in each cell.
static vec2 v_gnarly(vec2 p, real w, real size, real twist) {
    vec2 center = center_of_cell(p, size), local = minus(p, center);
    real share = 4.0f / (size * size) * square_of(local);
    vec2 turned = plus(center, times(local, bearing(-twist * log(share + TINY))));
    return scaled(w, pick2(both(size != 0.0f, share <= 1.0f), turned, p));
}
