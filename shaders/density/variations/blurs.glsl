// The variations of programs other than flam3 that scatter points. See flam3.glsl.

static vec2 v_blur3D(vec2 p, real w) {
    real spread = bearing(PI * chance()).y;
    return v_gaussian_blur(p, w * spread);
}

static vec2 v_blur_circle(vec2 p, real w) {
    vec2 place = chance_pair();
    return scaled(w * sqrt(place.x), direction_of_turns(place.y - 0.5f));
}

static vec2 v_blur_linear(vec2 p, real w, real reach, real angle) {
    return scaled(w, plus(p, scaled(reach * chance(), bearing(angle))));
}

static vec2 zoomed(vec2 p, real reach, vec2 from, vec2 to) {
    return plus(to, scaled(1.0f + reach * chance(), minus(p, from)));
}

static vec2 v_blur_zoom(vec2 p, real w, real reach, real x, real y) {
    return scaled(w, zoomed(p, reach, vec2(x, -y), vec2(x, -y)));
}

static vec2 v_blur_zoom_apo(vec2 p, real w, real reach, real x, real y) {
    return scaled(w, zoomed(p, reach, vec2(x, y), vec2(x, -y)));
}

// How far falloff2 scatters a point: the more, the further it is from a centre, or the nearer.
static real falloff_reach(vec2 offset, real depth, real scatter, real mindist, real invert) {
    real far = sqrt(square_of(offset) + depth * depth);
    real excess = pick(invert == 0.0f, far, max(1.0f - far, 0.0f)) - mindist;
    return max(0.04f * scatter * excess, 0.0f);
}

// Type 0 scatters along the axes, 1 along and around the radius, and 2 in a ball. Each chance runs
// from `least` to 1 more. The last two types share their sines.
static vec2 fallen_off(vec2 p, real reach, real least, vec2 mul, real mul_z, real type) {
    vec2 first = scaled(reach, plus(chance_pair(), vec2(least, least)));
    real third = reach * (chance() + least), form = roundEven(type);
    real level = bearing(pick(form == 1.0f, mul_z * third, TAU * first.y)).x;
    vec2 turn = bearing(pick(form == 1.0f, mul.y * first.y, PI * third));
    real growth = 1.0f + mul.x * first.x / (radius_of(p) + TINY);
    vec2 shift = stretched(mul, pick2(form == 2.0f, scaled(first.x * level, turn), first));
    return pick2(form == 1.0f, scaled(growth * level, times(p, turn)), plus(p, shift));
}

static vec2 v_falloff2(vec2 p, real w, real scatter, real mindist, real mul_x, real mul_y,
                       real mul_z, real mul_c, real x, real y, real z, real invert, real type) {
    real reach = falloff_reach(minus(p, vec2(x, y)), z, scatter, mindist, invert);
    return scaled(w, fallen_off(p, reach, real(0.0f), vec2(mul_x, mul_y), mul_z, type));
}

static vec2 v_falloff2_ember(vec2 p, real w, real scatter, real mindist, real mul_x, real mul_y,
                             real mul_z, real mul_c, real x, real y, real z, real invert,
                             real type) {
    real reach = falloff_reach(minus(p, vec2(x, y)), z, scatter, mindist, invert);
    return fallen_off(p, reach, real(-0.5f), vec2(mul_x, mul_y), mul_z, type);
}

static vec2 v_gaussian(vec2 p, real w) {
    return plus(p, v_gaussian_blur(p, w));
}

static vec2 v_rblur(vec2 p, real w, real strength, real offset, real x, real y) {
    real reach = 2.0f * strength * max(radius_of(minus(p, vec2(x, y))) - offset, 0.0f);
    return scaled(w, plus(p, scaled(reach, minus(chance_pair(), vec2(0.5f, 0.5f)))));
}

static vec2 v_sineblur(vec2 p, real w, real power) {
    real radius = w / PI * arc_cosine(2.0f * pow(chance() + TINY, power) - 1.0f);
    return scaled(radius, chance_direction());
}

// Copies at whole steps along x, each fainter than the last.
static vec2 v_tile_log(vec2 p, real w, real spread) {
    vec2 place = chance_pair();
    return vec2(w * (p.x + roundEven(spread * side(place.y - 0.5f) * log(place.x))), w * p.y);
}
