// The variations of flam3, in the order of src/flame/variations.c. Each takes a point, its weight
// and its parameters, and gives its part of the sum.

vec2 v_linear(vec2 p, float w) {
    return w * p;
}

vec2 v_sinusoidal(vec2 p, float w) {
    return w * sin(p);
}

vec2 v_spherical(vec2 p, float w) {
    return w / (square_of(p) + TINY) * p;
}

vec2 v_swirl(vec2 p, float w) {
    return w * times(p, direction(square_of(p)).yx);
}

vec2 v_horseshoe(vec2 p, float w) {
    return w / (length(p) + TINY) * times(p, p);
}

vec2 v_polar(vec2 p, float w) {
    return w * vec2(angle_from_y(p) / PI, length(p) - 1.0);
}

vec2 v_handkerchief(vec2 p, float w) {
    float r = length(p), theta = angle_from_y(p);
    return w * r * vec2(sin(theta + r), cos(theta - r));
}

vec2 v_heart(vec2 p, float w) {
    return w * length(p) * conjugate(direction(angle_from_y(p) * length(p)).yx);
}

vec2 v_disc(vec2 p, float w) {
    return w / PI * angle_from_y(p) * direction(PI * length(p)).yx;
}

vec2 v_spiral(vec2 p, float w) {
    float r = length(p) + TINY;
    return w / r * (p.yx / r + conjugate(direction(r).yx));
}

vec2 v_hyperbolic(vec2 p, float w) {
    return w * vec2(p.x / (square_of(p) + TINY * TINY), p.y);
}

vec2 v_diamond(vec2 p, float w) {
    return w * normalize(p) * direction(length(p));
}

vec2 v_ex(vec2 p, float w) {
    float r = length(p), theta = angle_from_y(p);
    vec2 waves = vec2(sin(theta + r), cos(theta - r)), cubes = waves * waves * waves;
    return w * r * vec2(cubes.x + cubes.y, cubes.x - cubes.y);
}

// Either square root of y + ix.
vec2 v_julia(vec2 p, float w) {
    float larger = sqrt(0.5 * (length(p) + abs(p.y))), smaller = 0.5 * p.x / (larger + TINY);
    return w * side(random() - 0.5) * (p.y < 0.0 ? vec2(smaller, larger) : vec2(larger, smaller));
}

vec2 v_bent2(vec2 p, float w, float x, float y) {
    return w * mix(p, p * vec2(x, y), lessThan(p, vec2(0.0)));
}

vec2 v_bent(vec2 p, float w) {
    return v_bent2(p, w, 2.0, 0.5);
}

vec2 v_waves(vec2 p, float w, float b, float d, float e, float f) {
    return w * (p + vec2(b, d) * sin(p.yx / (vec2(e * e, f * f) + TINY)));
}

vec2 v_eyefish(vec2 p, float w) {
    return 2.0 * w / (length(p) + 1.0) * p;
}

vec2 v_fisheye(vec2 p, float w) {
    return v_eyefish(p.yx, w);
}

vec2 v_popcorn2(vec2 p, float w, float x, float y, float c) {
    return w * (p + vec2(x, y) * sin(tan(c * p.yx)));
}

vec2 v_popcorn(vec2 p, float w, float b, float d, float e, float f) {
    return v_popcorn2(p, w, e, f, 3.0);
}

vec2 v_exponential(vec2 p, float w) {
    return w * complex_exp(vec2(p.x - 1.0, PI * p.y));
}

vec2 v_power(vec2 p, float w) {
    return w * pow(length(p), normalize(p).x) * normalize(p).yx;
}

vec2 v_cosine(vec2 p, float w) {
    return w * complex_cos(vec2(PI * p.x, p.y));
}

float ring_radius(vec2 p, float value) {
    float r = length(p), width = value * value + TINY;
    return mod(r + width, 2.0 * width) - width + r * (1.0 - width);
}

vec2 v_rings(vec2 p, float w, float b, float d, float e, float f) {
    return w * ring_radius(p, e) * normalize(p).yx;
}

// Turns the halves of each sector towards each other.
vec2 v_fan2(vec2 p, float w, float x, float y) {
    float reach = 0.5 * PI * (x * x + TINY);
    float turn = remainder(angle_from_y(p) + y, 2.0 * reach) > reach ? 1.0 : -1.0;
    return w * times(p, direction(reach) * vec2(1.0, turn));
}

vec2 v_fan(vec2 p, float w, float b, float d, float e, float f) {
    return v_fan2(p, w, e, f).yx;
}

vec2 v_blob(vec2 p, float w, float low, float high, float waves) {
    return w * mix(low, high, 0.5 + 0.5 * sin(waves * angle_from_y(p))) * p;
}

vec2 v_pdj(vec2 p, float w, float a, float b, float c, float d) {
    return w * (sin(vec2(a, c) * p.yx) - cos(vec2(b, d) * p));
}

vec2 v_rings2(vec2 p, float w, float value) {
    return w * ring_radius(p, value) * normalize(p);
}

vec2 v_bubble(vec2 p, float w) {
    return 4.0 * w / (square_of(p) + 4.0) * p;
}

vec2 v_cylinder(vec2 p, float w) {
    return w * vec2(sin(p.x), p.y);
}

vec2 v_perspective(vec2 p, float w, float angle, float dist) {
    vec2 tilt = direction(0.5 * PI * angle);
    return w * dist / (dist - p.y * tilt.y) * vec2(p.x, p.y * tilt.x);
}

vec2 v_blur(vec2 p, float w) {
    return w * random() * direction(TAU * random());
}

vec2 v_noise(vec2 p, float w) {
    return p * v_blur(p, w);
}

// One of the roots of a point, by its angle.
vec2 root_of(vec2 p, float angle, float power, float dist) {
    return pow(square_of(p), 0.5 * dist / power) * direction(angle / power);
}

vec2 v_julian(vec2 p, float w, float power, float dist) {
    return w * root_of(p, angle_from_x(p) + TAU * random_branch(power), power, dist);
}

vec2 v_juliascope(vec2 p, float w, float power, float dist) {
    float branch = random_branch(power), mirror = 1.0 - 4.0 * fract(0.5 * branch);
    return w * root_of(p, mirror * angle_from_x(p) + TAU * branch, power, dist);
}

vec2 v_gaussian_blur(vec2 p, float w) {
    return w * random_bell() * direction(TAU * random());
}

vec2 v_radial_blur(vec2 p, float w, float angle) {
    vec2 zoom_turn = w * random_bell() * direction(0.5 * PI * angle);
    return times(p, direction(zoom_turn.y)) + (zoom_turn.x - 1.0) * p;
}

vec2 v_pie(vec2 p, float w, float slices, float rotation, float thickness) {
    float slice = trunc(random() * slices + 0.5) + random() * thickness;
    return w * random() * direction(rotation + TAU * slice / slices);
}

vec2 v_ngon(vec2 p, float w, float sides, float power, float circle, float corners) {
    float sector = TAU / sides, offset = mod(angle_from_x(p), sector);
    offset -= offset > 0.5 * sector ? sector : 0.0;
    float outline = circle + corners * (1.0 / (cos(offset) + TINY) - 1.0);
    return w * outline / (pow(square_of(p), 0.5 * power) + TINY) * p;
}

vec2 v_curl(vec2 p, float w, float c1, float c2) {
    return w * over(p, vec2(1.0, 0.0) + c1 * p + c2 * times(p, p));
}

vec2 v_rectangles(vec2 p, float w, float x, float y) {
    vec2 size = vec2(x, y);
    return w * mix((2.0 * floor(p / size) + 1.0) * size - p, p, equal(size, vec2(0.0)));
}

vec2 v_arch(vec2 p, float w) {
    vec2 ray = direction(PI * w * random());
    return w * ray.y * vec2(1.0, ray.y / ray.x);
}

vec2 v_tangent(vec2 p, float w) {
    return w * sin(p) / cos(p.y);
}

vec2 v_square(vec2 p, float w) {
    return w * (vec2(random(), random()) - 0.5);
}

vec2 v_rays(vec2 p, float w) {
    return w * w * tan(PI * w * random()) / (square_of(p) + TINY) * vec2(cos(p.x), sin(p.y));
}

vec2 v_blade(vec2 p, float w) {
    vec2 ray = direction(w * length(p) * random());
    return w * p.x * vec2(ray.x + ray.y, ray.x - ray.y);
}

vec2 v_secant2(vec2 p, float w) {
    float cosine = cos(w * length(p));
    return w * vec2(p.x, 1.0 / cosine - side(cosine));
}

vec2 v_twintrian(vec2 p, float w) {
    vec2 ray = direction(w * length(p) * random());
    float level = ray.x + log(max(ray.y * ray.y, 1e-31)) / log(10.0);
    return w * p.x * vec2(level, level - PI * ray.y);
}

vec2 v_cross(vec2 p, float w) {
    float gap = times(p, p).x;
    return w * inversesqrt(gap * gap + TINY) * p;
}

vec2 v_disc2(vec2 p, float w, float rot, float twist) {
    vec2 shift = (direction(twist) - vec2(1.0, 0.0)) * (1.0 + twist - clamp(twist, -TAU, TAU));
    return w / PI * angle_from_y(p) * (direction(PI * rot * (p.x + p.y)).yx + shift);
}

vec2 v_super_shape(vec2 p, float w, float rnd, float m, float n1, float n2, float n3, float holes) {
    vec2 terms = pow(abs(direction(0.25 * (m * angle_from_x(p) + PI))) + 1e-20, vec2(n2, n3));
    float reach = mix(length(p), random(), rnd) - holes;
    return w * reach * pow(terms.x + terms.y, -1.0 / n1) * normalize(p);
}

vec2 v_flower(vec2 p, float w, float petals, float holes) {
    return w * (random() - holes) * cos(petals * angle_from_x(p)) * normalize(p);
}

vec2 v_conic(vec2 p, float w, float eccentricity, float holes) {
    return w * (random() - holes) * eccentricity / (length(p) + eccentricity * p.x) * p;
}

vec2 v_parabola(vec2 p, float w, float height, float width) {
    vec2 ray = direction(length(p));
    return w * vec2(height * ray.y * ray.y * random(), width * ray.x * random());
}

vec2 v_bipolar(vec2 p, float w, float shift) {
    const vec2 pole = vec2(1.0, 0.0);
    float turn = angle_from_x(vec2(square_of(p) - 1.0, 2.0 * p.y)) / PI - shift;
    return w * vec2(log(square_of(p + pole) / square_of(p - pole)) / TAU, mod(turn + 1.0, 2.0) - 1.0);
}

// Shrinks each unit square about its centre, and sends some of the points out to a frame.
vec2 framed(vec2 p, float shrink, float gap, float chance) {
    vec2 center = roundEven(p), offset = p - center;
    float push = random() < chance ? gap / max(abs(offset.x), abs(offset.y)) : 0.0;
    return center + (shrink + push) * offset;
}

vec2 v_boarders(vec2 p, float w) {
    return w * framed(p, 0.5, 0.25, 0.75);
}

vec2 v_butterfly(vec2 p, float w) {
    vec2 tall = vec2(p.x, 2.0 * p.y);
    return w * 4.0 / sqrt(3.0 * PI) * sqrt(abs(p.x * p.y) / (square_of(tall) + TINY)) * tall;
}

// Cells on both sides of an axis take turns on one side of it.
vec2 v_cell(vec2 p, float w, float size) {
    vec2 cell = floor(p / size), dealt = abs(2.0 * cell + 0.5) - 0.5;
    return w * conjugate(p + (dealt - cell) * size);
}

vec2 v_cpow(vec2 p, float w, float r, float i, float power) {
    vec2 exponent = times(complex_log(p), vec2(r, i)) + vec2(0.0, TAU * floor(power * random()));
    return w * complex_exp(exponent / power);
}

vec2 v_curve(vec2 p, float w, float xamp, float yamp, float xlength, float ylength) {
    vec2 lengths = vec2(xlength, ylength);
    return w * (p + vec2(xamp, yamp) * exp(-p.yx * p.yx / max(lengths * lengths, 1e-20)));
}

// Half the long axis of the ellipse through a point, with foci at -1 and 1, less 1. Near the foci's
// line a plain sum of distances would round to 2.
float ellipse_excess(vec2 p) {
    vec2 along = abs(p.x) + vec2(1.0, -1.0);
    vec2 beyond = p.y * p.y / (sqrt(along * along + p.y * p.y) + abs(along) + 1e-30);
    return 0.5 * (beyond.x + beyond.y) + max(along.y, 0.0);
}

vec2 v_edisc(vec2 p, float w) {
    float excess = ellipse_excess(p), cosine = p.x / (1.0 + excess);
    float turn = atan(sqrt(max(1.0 - cosine * cosine, 0.0)), cosine);
    float reach = log_1_plus(excess + sqrt(excess));
    return w / 11.57034632 * cosh_sinh(turn) * direction(reach) * vec2(1.0, -side(-p.y));
}

vec2 v_elliptic(vec2 p, float w) {
    float excess = ellipse_excess(p), sine = p.x / (1.0 + excess);
    float turn = atan(sine, sqrt(max(1.0 - sine * sine, 0.0)));
    return 2.0 * w / PI * vec2(turn, -side(-p.y) * log_1_plus(excess + sqrt(excess)));
}

vec2 v_escher(vec2 p, float w, float beta) {
    return w * complex_exp(times(complex_log(p), 0.5 * (direction(beta) + vec2(1.0, 0.0))));
}

vec2 v_foci(vec2 p, float w) {
    vec2 across = cosh_sinh(p.x), around = direction(p.y);
    return w / (across.x - around.x) * vec2(across.y, around.y);
}

vec2 v_lazysusan(vec2 p, float w, float spin, float space, float twist, float x, float y) {
    vec2 center = vec2(x, -y), offset = p - center;
    float r = length(offset);
    vec2 factor = r < w ? direction(spin + twist * (w - r)) : vec2(1.0 + space / r, 0.0);
    return center + w * times(offset, factor);
}

vec2 v_loonie(vec2 p, float w) {
    return w * (square_of(p) < w * w ? sqrt(w * w / square_of(p) - 1.0) : 1.0) * p;
}

float wrapped(float x, float reach) {
    return abs(x) > reach ? side(x) * (remainder(abs(x) + reach, 2.0 * reach) - reach) : x;
}

vec2 v_modulus(vec2 p, float w, float x, float y) {
    return w * vec2(wrapped(p.x, x), wrapped(p.y, y));
}

vec2 v_oscilloscope(vec2 p, float w, float separation, float frequency, float amplitude,
                    float damping) {
    float trace = separation + amplitude * exp(-abs(p.x) * damping) * cos(TAU * frequency * p.x);
    return w * (abs(p.y) <= trace ? conjugate(p) : p);
}

vec2 v_polar2(vec2 p, float w) {
    return w / PI * complex_log(p.yx).yx;
}

vec2 v_scry(vec2 p, float w) {
    return normalize(p) / (square_of(p) + 1.0 / (w + TINY));
}

vec2 v_separation(vec2 p, float w, float x, float xinside, float y, float yinside) {
    vec2 sides = -vec2(side(-p.x), side(-p.y));
    return w * (sides * sqrt(p * p + vec2(x * x, y * y)) - p * vec2(xinside, yinside));
}

vec2 v_split(vec2 p, float w, float xsize, float ysize) {
    return w * p * vec2(side(cos(PI * ysize * p.y)), side(cos(PI * xsize * p.x)));
}

vec2 v_splits(vec2 p, float w, float x, float y) {
    return w * (p + vec2(side(p.x) * x, side(p.y) * y));
}

vec2 v_stripes(vec2 p, float w, float space, float warp) {
    float offset = p.x - floor(p.x + 0.5);
    return w * (p + offset * vec2(-space, offset * warp));
}

// Squeezes `count` sectors, to leave gaps of the angle `gap` between them.
vec2 wedged(float angle, float gap, float count) {
    return direction(angle * (1.0 - gap * count / TAU) + gap * floor(count * angle / TAU + 0.5));
}

vec2 v_wedge(vec2 p, float w, float angle, float hole, float count, float swirl) {
    return w * (length(p) + hole) * wedged(angle_from_x(p) + swirl * length(p), angle, count);
}

vec2 v_wedge_julia(vec2 p, float w, float angle, float count, float power, float dist) {
    return w * pow(square_of(p), 0.5 * dist / power) *
           wedged((angle_from_x(p) + TAU * random_branch(power)) / power, angle, count);
}

vec2 v_wedge_sph(vec2 p, float w, float angle, float hole, float count, float swirl) {
    float inverse = 1.0 / (length(p) + TINY);
    return w * (inverse + hole) * wedged(angle_from_x(p) + swirl * inverse, angle, count);
}

vec2 v_whorl(vec2 p, float w, float inside, float outside) {
    return w * times(p, direction((length(p) < w ? inside : outside) / (w - length(p))));
}

vec2 v_waves2(vec2 p, float w, float freqx, float scalex, float freqy, float scaley) {
    return w * (p + vec2(scalex, scaley) * sin(vec2(freqx, freqy) * p.yx));
}

vec2 v_exp(vec2 p, float w) {
    return w * complex_exp(p);
}

vec2 v_log(vec2 p, float w) {
    return w * complex_log(p);
}

vec2 v_sin(vec2 p, float w) {
    return w * complex_sin(p);
}

vec2 v_cos(vec2 p, float w) {
    return w * complex_cos(p);
}

vec2 v_tan(vec2 p, float w) {
    return w * over(complex_sin(p), complex_cos(p));
}

vec2 v_sec(vec2 p, float w) {
    return w * reciprocal(complex_cos(p));
}

vec2 v_csc(vec2 p, float w) {
    return w * reciprocal(complex_sin(p));
}

vec2 v_cot(vec2 p, float w) {
    return w * over(complex_cos(p), complex_sin(p));
}

vec2 v_sinh(vec2 p, float w) {
    return w * complex_sinh(p);
}

vec2 v_cosh(vec2 p, float w) {
    return w * complex_cosh(p);
}

vec2 v_tanh(vec2 p, float w) {
    return w * over(complex_sinh(p), complex_cosh(p));
}

vec2 v_sech(vec2 p, float w) {
    return w * reciprocal(complex_cosh(p));
}

vec2 v_csch(vec2 p, float w) {
    return w * reciprocal(complex_sinh(p));
}

// flam3 has the conjugate.
vec2 v_coth(vec2 p, float w) {
    return w * conjugate(over(complex_cosh(p), complex_sinh(p)));
}

vec2 v_auger(vec2 p, float w, float sym, float weight, float freq, float scale) {
    return w * (p + weight * vec2(sym, 1.0) * (0.5 * scale + abs(p)) * sin(freq * p.yx));
}

vec2 v_flux(vec2 p, float w, float spread) {
    vec2 pole = vec2(w, 0.0);
    return w * (2.0 + spread) * sqrt(length(p + pole) / length(p - pole)) *
           direction(0.5 * (angle_from_x(p - pole) - angle_from_x(p + pole)));
}

vec2 v_mobius(vec2 p, float w, float re_a, float im_a, float re_b, float im_b, float re_c,
              float im_c, float re_d, float im_d) {
    return w * over(times(vec2(re_a, im_a), p) + vec2(re_b, im_b),
                    times(vec2(re_c, im_c), p) + vec2(re_d, im_d));
}
