// The variations of flam3, in the order of src/flame/variation_table.h. Each takes a point, its
// weight and its parameters, and gives its part of the sum. See dialect.glsl.

static vec2 v_linear(vec2 p, real w) {
    return scaled(w, p);
}

static vec2 v_sinusoidal(vec2 p, real w) {
    return vec2(w * sine(p.x), w * sine(p.y));
}

static vec2 v_spherical(vec2 p, real w) {
    return scaled(w / (square_of(p) + TINY), p);
}

static vec2 v_swirl(vec2 p, real w) {
    return scaled(w, times(p, swapped(direction(square_of(p)))));
}

static vec2 v_horseshoe(vec2 p, real w) {
    return scaled(w / (radius_of(p) + TINY), times(p, p));
}

static vec2 v_polar(vec2 p, real w) {
    return vec2(w / PI * angle_from_y(p), w * (radius_of(p) - 1.0f));
}

// The sine of the angle from y plus the radius, and the cosine of their difference.
static vec2 crossed_waves(vec2 p) {
    vec2 along = toward(swapped(p), real(1.0f)), ray = direction(radius_of(p));
    return vec2(times(along, ray).y, times(along, conjugate(ray)).x);
}

static vec2 v_handkerchief(vec2 p, real w) {
    return scaled(w * radius_of(p), crossed_waves(p));
}

static vec2 v_heart(vec2 p, real w) {
    real r = radius_of(p);
    return scaled(w * r, conjugate(swapped(direction(angle_from_y(p) * r))));
}

static vec2 v_disc(vec2 p, real w) {
    return scaled(w / PI * angle_from_y(p), swapped(direction(PI * radius_of(p))));
}

static vec2 v_spiral(vec2 p, real w) {
    real r = radius_of(p) + TINY, inverse = 1.0f / r;
    return scaled(w * inverse, plus(scaled(inverse, swapped(p)), conjugate(swapped(direction(r)))));
}

static vec2 v_hyperbolic(vec2 p, real w) {
    return vec2(w * p.x / (square_of(p) + TINY * TINY), w * p.y);
}

static vec2 v_diamond(vec2 p, real w) {
    return stretched(direction(radius_of(p)), toward(p, w));
}

static vec2 v_ex(vec2 p, real w) {
    vec2 waves = crossed_waves(p), cubes = stretched(waves, stretched(waves, waves));
    return scaled(w * radius_of(p), vec2(cubes.x + cubes.y, cubes.x - cubes.y));
}

// Either square root of y + ix.
static vec2 v_julia(vec2 p, real w) {
    real larger = sqrt(0.5f * (radius_of(p) + abs(p.y))), smaller = 0.5f * p.x / (larger + TINY);
    return scaled(w * side(chance() - 0.5f),
                  pick2(p.y < 0.0f, vec2(smaller, larger), vec2(larger, smaller)));
}

static vec2 v_bent2(vec2 p, real w, real x, real y) {
    return vec2(w * pick(p.x < 0.0f, x * p.x, p.x), w * pick(p.y < 0.0f, y * p.y, p.y));
}

static vec2 v_bent(vec2 p, real w) {
    return v_bent2(p, w, real(2.0f), real(0.5f));
}

static vec2 v_waves2(vec2 p, real w, real freqx, real scalex, real freqy, real scaley) {
    return vec2(w * (p.x + scalex * sine(freqx * p.y)), w * (p.y + scaley * sine(freqy * p.x)));
}

static vec2 v_waves(vec2 p, real w, real b, real d, real e, real f) {
    return v_waves2(p, w, 1.0f / (e * e + TINY), b, 1.0f / (f * f + TINY), d);
}

static vec2 v_eyefish(vec2 p, real w) {
    return scaled(2.0f * w / (radius_of(p) + 1.0f), p);
}

static vec2 v_fisheye(vec2 p, real w) {
    return v_eyefish(swapped(p), w);
}

static vec2 v_popcorn2(vec2 p, real w, real x, real y, real c) {
    return vec2(w * (p.x + x * sine(tangent(c * p.y))), w * (p.y + y * sine(tangent(c * p.x))));
}

static vec2 v_popcorn(vec2 p, real w, real b, real d, real e, real f) {
    return v_popcorn2(p, w, e, f, real(3.0f));
}

static vec2 v_exponential(vec2 p, real w) {
    return scaled(w, complex_exp(vec2(p.x - 1.0f, PI * p.y)));
}

static vec2 v_power(vec2 p, real w) {
    real r = radius_of(p);
    return toward(swapped(p), w * pow(r, p.x / r));
}

static vec2 v_cosine(vec2 p, real w) {
    return scaled(w, complex_cos(vec2(PI * p.x, p.y)));
}

static real ring_radius(vec2 p, real value) {
    real r = radius_of(p), width = value * value + TINY;
    return mod(r + width, 2.0f * width) - width + r * (1.0f - width);
}

static vec2 v_rings(vec2 p, real w, real b, real d, real e, real f) {
    return toward(swapped(p), w * ring_radius(p, e));
}

// Turns the halves of each sector towards each other.
static vec2 v_fan2(vec2 p, real w, real x, real y) {
    real reach = 0.5f * PI * (x * x + TINY);
    vec2 turn = scaled(w, bearing(reach));
    return times(
        p, pick2(signed_mod(angle_from_y(p) + y, 2.0f * reach) > reach, turn, conjugate(turn)));
}

static vec2 v_fan(vec2 p, real w, real b, real d, real e, real f) {
    return swapped(v_fan2(p, w, e, f));
}

static vec2 v_blob(vec2 p, real w, real low, real high, real waves) {
    return scaled(w * mix(low, high, 0.5f + 0.5f * bearing(waves * angle_from_y(p)).y), p);
}

static vec2 v_pdj(vec2 p, real w, real a, real b, real c, real d) {
    return vec2(w * (sine(a * p.y) - cosine(b * p.x)), w * (sine(c * p.x) - cosine(d * p.y)));
}

static vec2 v_rings2(vec2 p, real w, real value) {
    return toward(p, w * ring_radius(p, value));
}

static vec2 v_bubble(vec2 p, real w) {
    return scaled(4.0f * w / (square_of(p) + 4.0f), p);
}

static vec2 v_cylinder(vec2 p, real w) {
    return vec2(w * sine(p.x), w * p.y);
}

static vec2 v_perspective(vec2 p, real w, real angle, real dist) {
    vec2 tilt = bearing(0.5f * PI * angle);
    return scaled(w * dist / (dist - p.y * tilt.y), vec2(p.x, p.y * tilt.x));
}

static vec2 v_blur(vec2 p, real w) {
    real radius = w * chance();
    return scaled(radius, chance_direction());
}

static vec2 v_noise(vec2 p, real w) {
    return stretched(v_blur(p, w), p);
}

// One of the roots of a point, by its angle.
static vec2 root_of(vec2 p, real w, real angle, real power, real dist) {
    return scaled(w * pow(square_of(p), 0.5f * dist / power), bearing(angle * (1.0f / power)));
}

static vec2 v_julian(vec2 p, real w, real power, real dist) {
    return root_of(p, w, angle_from_x(p) + TAU * chance_branch(power), power, dist);
}

static vec2 v_juliascope(vec2 p, real w, real power, real dist) {
    real branch = chance_branch(power), mirror = 1.0f - 4.0f * fract(0.5f * branch);
    return root_of(p, w, mirror * angle_from_x(p) + TAU * branch, power, dist);
}

static vec2 v_gaussian_blur(vec2 p, real w) {
    real radius = w * chance_bell();
    return scaled(radius, chance_direction());
}

static vec2 v_radial_blur(vec2 p, real w, real angle) {
    vec2 zoom_turn = scaled(w * chance_bell(), bearing(0.5f * PI * angle));
    return plus(times(p, bearing(zoom_turn.y)), scaled(zoom_turn.x - 1.0f, p));
}

static vec2 v_pie(vec2 p, real w, real slices, real rotation, real thickness) {
    vec2 place = chance_pair();
    real slice = trunc(place.x * slices + 0.5f) + place.y * thickness;
    return scaled(w * chance(), bearing(rotation + TAU / slices * slice));
}

static vec2 v_ngon(vec2 p, real w, real sides, real power, real circle, real corners) {
    real sector = TAU / sides, offset = mod(angle_from_x(p), sector);
    offset -= pick(offset > 0.5f * sector, sector, 0.0f);
    real outline = circle + corners * (1.0f / (bearing(offset).x + TINY) - 1.0f);
    return scaled(w * outline / (pow(square_of(p), 0.5f * power) + TINY), p);
}

static vec2 v_curl(vec2 p, real w, real c1, real c2) {
    return scaled(w, over(p, plus(vec2(1.0f + c1 * p.x, c1 * p.y), scaled(c2, times(p, p)))));
}

static real mirrored_in_cell(real x, real size) {
    return pick(size == 0.0f, x, (2.0f * floor(x / size) + 1.0f) * size - x);
}

static vec2 v_rectangles(vec2 p, real w, real x, real y) {
    return vec2(w * mirrored_in_cell(p.x, x), w * mirrored_in_cell(p.y, y));
}

static vec2 v_arch(vec2 p, real w) {
    vec2 ray = bearing(PI * w * chance());
    return scaled(w * ray.y, vec2(1.0f, ray.y / ray.x));
}

static vec2 v_tangent(vec2 p, real w) {
    vec2 ray = direction(p.y);
    return scaled(w / ray.x, vec2(sine(p.x), ray.y));
}

static vec2 v_square(vec2 p, real w) {
    real x = chance();
    return scaled(w, vec2(x - 0.5f, chance() - 0.5f));
}

static vec2 v_rays(vec2 p, real w) {
    real slope = tangent(PI * w * chance());
    return scaled(w * w * slope / (square_of(p) + TINY), vec2(cosine(p.x), sine(p.y)));
}

static vec2 v_blade(vec2 p, real w) {
    vec2 ray = direction(w * radius_of(p) * chance());
    return scaled(w * p.x, vec2(ray.x + ray.y, ray.x - ray.y));
}

static vec2 v_secant2(vec2 p, real w) {
    real wave = cosine(w * radius_of(p));
    return vec2(w * p.x, w * (1.0f / wave - side(wave)));
}

static vec2 v_twintrian(vec2 p, real w) {
    vec2 ray = direction(w * radius_of(p) * chance());
    real level = ray.x + 0.434294482f * log(max(ray.y * ray.y, 1e-31f));
    return scaled(w * p.x, vec2(level, level - PI * ray.y));
}

static vec2 v_cross(vec2 p, real w) {
    real gap = times(p, p).x;
    return scaled(w / sqrt(gap * gap + TINY), p);
}

static vec2 v_disc2(vec2 p, real w, real rot, real twist) {
    vec2 shift =
        scaled(1.0f + twist - clamp(twist, -TAU, TAU), minus(bearing(twist), vec2(1.0f, 0.0f)));
    return scaled(w / PI * angle_from_y(p),
                  plus(swapped(direction(PI * rot * (p.x + p.y))), shift));
}

static vec2 v_super_shape(vec2 p, real w, real rnd, real m, real n1, real n2, real n3, real holes) {
    vec2 ray = bearing(0.25f * (m * angle_from_x(p) + PI));
    real terms = pow(abs(ray.x) + 1e-20f, n2) + pow(abs(ray.y) + 1e-20f, n3);
    return toward(p, w * (mix(radius_of(p), chance(), rnd) - holes) * pow(terms, -1.0f / n1));
}

static vec2 v_flower(vec2 p, real w, real petals, real holes) {
    return toward(p, w * (chance() - holes) * bearing(petals * angle_from_x(p)).x);
}

static vec2 v_conic(vec2 p, real w, real eccentricity, real holes) {
    return scaled(w * (chance() - holes) * eccentricity / (radius_of(p) + eccentricity * p.x), p);
}

static vec2 v_parabola(vec2 p, real w, real height, real width) {
    vec2 ray = direction(radius_of(p));
    return stretched(chance_pair(), vec2(w * height * ray.y * ray.y, w * width * ray.x));
}

static vec2 v_bipolar(vec2 p, real w, real shift) {
    vec2 pole = vec2(1.0f, 0.0f);
    real turn = angle_of(2.0f * p.y, square_of(p) - 1.0f) / PI - shift;
    return vec2(w / TAU * log(square_of(plus(p, pole)) / square_of(minus(p, pole))),
                w * (mod(turn + 1.0f, 2.0f) - 1.0f));
}

// Shrinks each unit square about its centre, and sends a share of the points out to a frame.
static vec2 framed(vec2 p, real shrink, real gap, real share) {
    vec2 center = vec2(roundEven(p.x), roundEven(p.y)), offset = minus(p, center);
    real push = pick(chance() < share, gap / max(abs(offset.x), abs(offset.y)), 0.0f);
    return plus(center, scaled(shrink + push, offset));
}

static vec2 v_boarders(vec2 p, real w) {
    return scaled(w, framed(p, real(0.5f), real(0.25f), real(0.75f)));
}

static vec2 v_butterfly(vec2 p, real w) {
    vec2 tall = vec2(p.x, 2.0f * p.y);
    return scaled(w * 4.0f / sqrt(3.0f * PI) * sqrt(abs(p.x * p.y) / (square_of(tall) + TINY)),
                  tall);
}

// Cells on both sides of an axis take turns on one side of it.
static real interleaved(real x, real size) {
    real cell = floor(x / size);
    return x + (abs(2.0f * cell + 0.5f) - 0.5f - cell) * size;
}

static vec2 v_cell(vec2 p, real w, real size) {
    return vec2(w * interleaved(p.x, size), -w * interleaved(p.y, size));
}

static vec2 v_cpow(vec2 p, real w, real r, real i, real power) {
    vec2 exponent = times(complex_log(p), vec2(r, i));
    exponent.y += TAU * floor(power * chance());
    return scaled(w, complex_exp(scaled(1.0f / power, exponent)));
}

static real bump(real x, real width) {
    return exp(-x * x / max(width * width, 1e-20f));
}

static vec2 v_curve(vec2 p, real w, real xamp, real yamp, real xlength, real ylength) {
    return vec2(w * (p.x + xamp * bump(p.y, xlength)), w * (p.y + yamp * bump(p.x, ylength)));
}

// Half the long axis of the ellipse through a point, with foci at -1 and 1, less 1. Near the foci's
// line a plain sum of distances would round to 2.
static real ellipse_excess(vec2 p) {
    real far = abs(p.x) + 1.0f, near = abs(p.x) - 1.0f, across = p.y * p.y;
    return 0.5f * (across / (sqrt(far * far + across) + far) +
                   across / (sqrt(near * near + across) + abs(near) + 1e-30f)) +
           max(near, 0.0f);
}

static vec2 v_edisc(vec2 p, real w) {
    real excess = ellipse_excess(p);
    vec2 ray = bearing(log_1_plus(excess + sqrt(excess)));
    return scaled(w / 11.57034632f, stretched(cosh_sinh(arc_cosine(p.x / (1.0f + excess))),
                                              vec2(ray.x, -side(-p.y) * ray.y)));
}

static vec2 v_elliptic(vec2 p, real w) {
    real excess = ellipse_excess(p), rise = p.x / (1.0f + excess);
    real turn = angle_of(rise, sqrt(max(1.0f - rise * rise, 0.0f)));
    return scaled(2.0f * w / PI, vec2(turn, -side(-p.y) * log_1_plus(excess + sqrt(excess))));
}

static vec2 v_escher(vec2 p, real w, real beta) {
    vec2 ray = bearing(beta);
    return scaled(w, complex_exp(times(complex_log(p), vec2(0.5f + 0.5f * ray.x, 0.5f * ray.y))));
}

static vec2 v_foci(vec2 p, real w) {
    vec2 across = cosh_sinh(p.x), around = direction(p.y);
    return scaled(w / (across.x - around.x), vec2(across.y, around.y));
}

static vec2 v_lazysusan(vec2 p, real w, real spin, real space, real twist, real x, real y) {
    vec2 center = vec2(x, -y), offset = minus(p, center);
    real r = radius_of(offset);
    vec2 factor = pick2(r < w, bearing(spin + twist * (w - r)), vec2(1.0f + space / r, 0.0f));
    return plus(center, scaled(w, times(offset, factor)));
}

static vec2 v_loonie(vec2 p, real w) {
    return scaled(w * pick(square_of(p) < w * w, sqrt(abs(w * w / square_of(p) - 1.0f)), 1.0f), p);
}

static real wrapped(real x, real reach) {
    return pick(abs(x) > reach, side(x) * (signed_mod(abs(x) + reach, 2.0f * reach) - reach), x);
}

static vec2 v_modulus(vec2 p, real w, real x, real y) {
    return vec2(w * wrapped(p.x, x), w * wrapped(p.y, y));
}

static vec2 v_oscilloscope(vec2 p, real w, real separation, real frequency, real amplitude,
                           real damping) {
    real trace = separation + amplitude * exp(-abs(p.x) * damping) * cosine(TAU * frequency * p.x);
    return vec2(w * p.x, w * pick(abs(p.y) <= trace, -p.y, p.y));
}

static vec2 v_polar2(vec2 p, real w) {
    return scaled(w / PI, swapped(complex_log(swapped(p))));
}

static vec2 v_scry(vec2 p, real w) {
    return toward(p, 1.0f / (square_of(p) + 1.0f / (w + TINY)));
}

static real parted(real x, real gap, real inside) {
    return -side(-x) * sqrt(x * x + gap * gap) - x * inside;
}

static vec2 v_separation(vec2 p, real w, real x, real xinside, real y, real yinside) {
    return vec2(w * parted(p.x, x, xinside), w * parted(p.y, y, yinside));
}

static vec2 v_split(vec2 p, real w, real xsize, real ysize) {
    return vec2(w * p.x * side(cosine(PI * ysize * p.y)), w * p.y * side(cosine(PI * xsize * p.x)));
}

static vec2 v_splits(vec2 p, real w, real x, real y) {
    return vec2(w * (p.x + side(p.x) * x), w * (p.y + side(p.y) * y));
}

static vec2 v_stripes(vec2 p, real w, real space, real warp) {
    real offset = p.x - floor(p.x + 0.5f);
    return vec2(w * (p.x - offset * space), w * (p.y + offset * offset * warp));
}

// Squeezes `count` sectors, to leave gaps of the angle `gap` between them.
static vec2 wedged(real angle, real gap, real count) {
    return direction(angle * (1.0f - gap * count / TAU) + gap * floor(count / TAU * angle + 0.5f));
}

static vec2 v_wedge(vec2 p, real w, real angle, real hole, real count, real swirl) {
    real r = radius_of(p);
    return scaled(w * (r + hole), wedged(angle_from_x(p) + swirl * r, angle, count));
}

static vec2 v_wedge_julia(vec2 p, real w, real angle, real count, real power, real dist) {
    real turn = (angle_from_x(p) + TAU * chance_branch(power)) / power;
    return scaled(w * pow(square_of(p), 0.5f * dist / power), wedged(turn, angle, count));
}

static vec2 v_wedge_sph(vec2 p, real w, real angle, real hole, real count, real swirl) {
    real inverse = 1.0f / (radius_of(p) + TINY);
    return scaled(w * (inverse + hole), wedged(angle_from_x(p) + swirl * inverse, angle, count));
}

static vec2 v_whorl(vec2 p, real w, real inside, real outside) {
    real r = radius_of(p);
    return scaled(w, times(p, direction(pick(r < w, inside, outside) / (w - r))));
}

static vec2 v_exp(vec2 p, real w) {
    return scaled(w, complex_exp(p));
}

static vec2 v_log(vec2 p, real w) {
    return scaled(w, complex_log(p));
}

static vec2 v_sin(vec2 p, real w) {
    return scaled(w, complex_sin(p));
}

static vec2 v_cos(vec2 p, real w) {
    return scaled(w, complex_cos(p));
}

static vec2 v_tan(vec2 p, real w) {
    return scaled(w, over(complex_sin(p), complex_cos(p)));
}

static vec2 v_sec(vec2 p, real w) {
    return scaled(w, reciprocal(complex_cos(p)));
}

static vec2 v_csc(vec2 p, real w) {
    return scaled(w, reciprocal(complex_sin(p)));
}

static vec2 v_cot(vec2 p, real w) {
    return scaled(w, over(complex_cos(p), complex_sin(p)));
}

static vec2 v_sinh(vec2 p, real w) {
    return scaled(w, complex_sinh(p));
}

static vec2 v_cosh(vec2 p, real w) {
    return scaled(w, complex_cosh(p));
}

static vec2 v_tanh(vec2 p, real w) {
    return scaled(w, over(complex_sinh(p), complex_cosh(p)));
}

static vec2 v_sech(vec2 p, real w) {
    return scaled(w, reciprocal(complex_cosh(p)));
}

static vec2 v_csch(vec2 p, real w) {
    return scaled(w, reciprocal(complex_sinh(p)));
}

// flam3 has the conjugate.
static vec2 v_coth(vec2 p, real w) {
    return scaled(w, conjugate(over(complex_cosh(p), complex_sinh(p))));
}

static vec2 v_auger(vec2 p, real w, real sym, real weight, real freq, real scale) {
    return vec2(w * (p.x + weight * sym * (0.5f * scale + abs(p.x)) * sine(freq * p.y)),
                w * (p.y + weight * (0.5f * scale + abs(p.y)) * sine(freq * p.x)));
}

static vec2 v_flux(vec2 p, real w, real spread) {
    vec2 left = vec2(p.x + w, p.y), right = vec2(p.x - w, p.y);
    return scaled(w * (2.0f + spread) * sqrt(sqrt(square_of(left) / square_of(right))),
                  bearing(0.5f * (angle_from_x(right) - angle_from_x(left))));
}

static vec2 v_mobius(vec2 p, real w, real re_a, real im_a, real re_b, real im_b, real re_c,
                     real im_c, real re_d, real im_d) {
    return scaled(w, over(plus(times(vec2(re_a, im_a), p), vec2(re_b, im_b)),
                          plus(times(vec2(re_c, im_c), p), vec2(re_d, im_d))));
}
