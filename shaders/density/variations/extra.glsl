// The variations of programs other than flam3, but for those in blurs.glsl and cells.glsl. They
// are called as in flam3.glsl.

static real curl_divisor(vec2 p, real cx, real cy, real cz) {
    return 1.0f + 2.0f * (cx * p.x - cy * p.y) + (cx * cx + cy * cy + cz * cz) * square_of(p);
}

static vec2 v_curl3D(vec2 p, real w, real cx, real cy, real cz) {
    return scaled(w / curl_divisor(p, cx, cy, cz), plus(p, scaled(square_of(p), vec2(cx, -cy))));
}

static vec2 v_post_curl_apo(vec2 p, real w, real c1, real c2) {
    return v_curl(p, real(1.0f), w * c1, w * c2);
}

// Unlike curl3D, it adds cy to y.
static vec2 v_post_curl3D_apo(vec2 p, real w, real cx, real cy, real cz) {
    real divisor = curl_divisor(p, w * cx, w * cy, w * cz);
    return scaled(1.0f / divisor, plus(p, scaled(w * square_of(p), vec2(cx, cy))));
}

// Mode 1 takes either side of the x axis by chance.
static vec2 v_elliptic_jwf(vec2 p, real w, real mode) {
    real flip = pick(roundEven(mode) == 1.0f, side(chance() - 0.5f), 1.0f);
    return v_elliptic(vec2(p.x, flip * p.y), w);
}

static vec2 v_epispiral_apo(vec2 p, real w, real n, real thickness, real holes) {
    return toward(p, w * (thickness * chance() / bearing(n * angle_from_x(p)).x - holes));
}

static vec2 v_epispiral(vec2 p, real w, real n, real thickness, real holes) {
    real reach = pick(thickness == 0.0f, 1.0f, thickness * chance());
    return toward(p, w * (reach / bearing(n * angle_from_x(p)).x - holes));
}

static vec2 v_epispiral_wf(vec2 p, real w, real waves) {
    return toward(p, 0.5f * w / bearing(waves * angle_from_y(p)).x);
}

static vec2 v_fan2_apo(vec2 p, real w, real x, real y) {
    return swapped(v_fan2(p, w, x, y));
}

static vec2 v_flipcircle(vec2 p, real w) {
    return vec2(w * p.x, w * pick(square_of(p) > w * w, p.y, -p.y));
}

static vec2 v_hemisphere(vec2 p, real w) {
    return scaled(w / sqrt(square_of(p) + 1.0f), p);
}

// Moves the Poincare disc to a neighbouring tile of the tiling {sides, meeting}.
static vec2 v_hypertile(vec2 p, real w, real sides, real meeting, real neighbour) {
    real corner = bearing(TAU / meeting).x,
         ratio = (1.0f + corner) / (bearing(TAU / sides).x + corner);
    vec2 shift =
        scaled(pick(ratio > 0.0f, 1.0f / sqrt(abs(ratio)), 1.0f), bearing(TAU / sides * neighbour));
    return scaled(w, over(plus(p, conjugate(shift)), plus(times(shift, p), vec2(1.0f, 0.0f))));
}

static vec2 v_hypertile1(vec2 p, real w, real sides, real meeting) {
    return v_hypertile(p, w, sides, meeting, chance_branch(sides));
}

static vec2 v_hypertile2(vec2 p, real w, real sides, real meeting) {
    return times(v_hypertile(p, w, sides, meeting, real(0.0f)),
                 bearing(TAU / sides * chance_branch(sides)));
}

static vec2 v_julia3D(vec2 p, real w, real power) {
    return v_julian(p, w, power, real(1.0f));
}

static vec2 v_julian2(vec2 p, real w, real power, real dist, real a, real b, real c, real d, real e,
                      real f) {
    return v_julian(vec2(a * p.x + b * p.y + e, c * p.x + d * p.y + f), w, power, dist);
}

static vec2 v_juliaq(vec2 p, real w, real power, real divisor) {
    return root_of(p, w, divisor * angle_from_x(p) + TAU * chance_branch(power), power, divisor);
}

// The weight scales the centre too.
static vec2 v_lazysusan_apo(vec2 p, real w, real spin, real space, real twist, real x, real y) {
    return plus(v_lazysusan(p, w, spin, space, twist, x, y), scaled(w - 1.0f, vec2(x, -y)));
}

static vec2 v_log_apo(vec2 p, real w, real base) {
    return stretched(vec2(w / log(base), w), complex_log(p));
}

// The point and its mirror image move apart by the weight. Axis 2 is depth.
static vec2 v_post_axis_symmetry_wf(vec2 p, real w, real axis, real x, real y, real rotation) {
    vec2 center = vec2(x, y), normal = pick2(axis < 0.5f, vec2(1.0f, 0.0f), vec2(0.0f, 1.0f));
    vec2 moved =
        times(plus(minus(p, center), scaled(0.5f * w, normal)), bearing(-PI / 180.0f * rotation));
    vec2 image = minus(moved, scaled(real(2.0f), stretched(normal, moved)));
    return pick2(axis > 1.5f, p, plus(center, pick2(chance() < 0.5f, moved, image)));
}

static vec2 v_post_point_symmetry_wf(vec2 p, real w, real x, real y, real order) {
    vec2 turn = bearing(TAU / order * chance_branch(order));
    return plus(vec2(x, y), scaled(w, times(minus(p, vec2(x, y)), turn)));
}

static vec2 v_secant(vec2 p, real w) {
    return vec2(w * p.x, 1.0f / cosine(w * radius_of(p)));
}

static vec2 v_twoface(vec2 p, real w) {
    return pick2(p.x > 0.0f, v_spherical(p, w), scaled(w, p));
}

static vec2 v_unpolar(vec2 p, real w) {
    return scaled(w / TAU, swapped(complex_exp(swapped(p))));
}
