// The share of a step that a point spends inside the unit disc, from the squares of its distance
// from the centre before and after (Hepting and Hart, equation 10).
float residual(float before, float after) {
    float inside = -log2(max(before, 1e-30));
    return inside / max(inside + log2(min(after, 1e30)), 1e-6);
}
