// The variations of programs other than flam3 that scatter points. See flam3.glsl.

static vec2 v_blur3D(vec2 p, real w) {
    real spread = bearing(PI * chance()).y;
    return v_gaussian_blur(p, w * spread);
}

static vec2 v_sineblur(vec2 p, real w, real power) {
    real radius = w / PI * arc_cosine(2.0f * pow(chance() + TINY, power) - 1.0f);
    return scaled(radius, chance_direction());
}
