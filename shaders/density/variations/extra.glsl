// The variations of programs other than flam3, but for those in blurs.glsl and cells.glsl. They
// are called as in flam3.glsl.

// The root whose x is not negative.
static vec2 complex_sqrt(vec2 z) {
    real larger = sqrt(0.5f * (radius_of(z) + abs(z.x)));
    real smaller = 0.5f * abs(z.y) / (larger + TINY);
    return pick2(z.x < 0.0f, vec2(smaller, side(z.y) * larger), vec2(larger, side(z.y) * smaller));
}

// Both signs are drawn, so either root will do. That on the side of p loses no digits.
static vec2 v_acosh(vec2 p, real w) {
    vec2 root = complex_sqrt(minus(times(p, p), vec2(1.0f, 0.0f)));
    vec2 sum = plus(p, scaled(side(root.x * p.x + root.y * p.y), root));
    return scaled(2.0f / PI * w * side(chance() - 0.5f), complex_log(sum));
}

static vec2 v_bubble2(vec2 p, real w, real x, real y, real z) {
    return stretched(vec2(x, y), v_bubble(p, w));
}

// What is outside goes to the rim, or with `zero` to the origin.
static vec2 v_circlecrop(vec2 p, real w, real radius, real x, real y, real scatter, real zero) {
    vec2 offset = minus(p, vec2(x, y));
    real r = radius_of(offset), rim = radius + 0.5f * clamp(scatter, -1.0f, 1.0f) * chance();
    vec2 kept = plus(vec2(x, y), scaled(w * pick(r > radius, rim / r, 1.0f), offset));
    return pick2(both(r > radius, zero != 0.0f), vec2(0.0f, 0.0f), kept);
}

// What is beyond an end goes to the share `inset` of the way from there to the middle.
static real cropped(real x, real one_end, real other_end, real inset) {
    real low = min(one_end, other_end), high = max(one_end, other_end);
    real depth = 0.5f * inset * (high - low);
    return pick(x < low, low + depth, pick(x > high, high - depth, x));
}

static vec2 v_crop(vec2 p, real w, real left, real top, real right, real bottom, real scatter,
                   real zero) {
    vec2 inset = scaled(scatter, chance_pair());
    vec2 kept = vec2(cropped(p.x, left, right, inset.x), cropped(p.y, top, bottom, inset.y));
    return scaled(pick(both(zero != 0.0f, either(kept.x != p.x, kept.y != p.y)), 0.0f, w), kept);
}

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

// A square root, or its reciprocal, mirrored if the point is in the unit circle.
static vec2 v_glynnia(vec2 p, real w) {
    real r = radius_of(p);
    vec2 factors = pick2(chance() < 0.5f, vec2(w, -w), vec2(w / r, w / r));
    return stretched(vec2(side(r - 1.0f) * factors.x, factors.y), complex_sqrt(p));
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

// The branch is a large whole number modulo `re`, which need not be whole.
static vec2 v_juliac(vec2 p, real w, real re, real im, real dist) {
    real count = chance_branch(real(5040.0f));
    real branch = count - abs(re) * floor((count + 0.002f) / abs(re));
    vec2 exponent = plus(stretched(vec2(dist, 1.0f), complex_log(p)), vec2(0.0f, TAU * branch));
    return scaled(w, complex_exp(times(exponent, vec2(1.0f / re, 0.01f * im))));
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

static vec2 v_linearT3D(vec2 p, real w, real x, real y, real z) {
    return vec2(w * side(p.x) * pow(abs(p.x) + 1e-30f, x),
                w * side(p.y) * pow(abs(p.y) + 1e-30f, y));
}

static vec2 v_log_apo(vec2 p, real w, real base) {
    return stretched(vec2(w / log(base), w), complex_log(p));
}

static vec2 v_mirror_x(vec2 p, real w) {
    return vec2(side(chance() - 0.5f) * p.x, p.y);
}

static vec2 v_mirror_y(vec2 p, real w) {
    return swapped(v_mirror_x(swapped(p), w));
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

// The weight is in quarter turns about the axis.
static vec2 v_rotate_x(vec2 p, real w) {
    return vec2(p.x, bearing(0.5f * PI * w).x * p.y);
}

static vec2 v_rotate_y(vec2 p, real w) {
    return swapped(v_rotate_x(swapped(p), w));
}

static vec2 v_secant(vec2 p, real w) {
    return vec2(w * p.x, 1.0f / cosine(w * radius_of(p)));
}

static vec2 v_spherical3D_wf(vec2 p, real w, real invert, real exponent) {
    return scaled(pick(invert == 0.0f, w, -w) * pow(square_of(p) + TINY, -0.5f * exponent), p);
}

static vec2 v_twoface(vec2 p, real w) {
    return pick2(p.x > 0.0f, v_spherical(p, w), scaled(w, p));
}

static vec2 v_unpolar(vec2 p, real w) {
    return scaled(w / TAU, swapped(complex_exp(swapped(p))));
}

static vec2 v_wdisc(vec2 p, real w) {
    real share = angle_from_x(p) / PI;
    vec2 ray = direction_of_turns(0.5f / (radius_of(p) + 1.0f));
    return scaled(w, vec2(-abs(share) * ray.x, share * ray.y));
}
