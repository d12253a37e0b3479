// A fractal's inverse maps, in coordinates where its disc is the unit disc.
#ifndef FIELD_INVERSE_H
#define FIELD_INVERSE_H

#include "field/method.h"

typedef struct {
    Affine back; // the inverse map
    double gain; // the square root of what it multiplies areas by
    double steps;
    int after, label;
} InverseMap;

// Start from {0}. It borrows from its Fractal.
typedef struct {
    const Fractal *fractal;
    InverseMap *maps;
    size_t capacity;
    const Group *groups;
    double core;       // the radius of the least disc at the origin that the maps keep, or more
    double pace;       // the most steps that a path can take while it magnifies by e
    double roundness;  // 1 if all maps are similarities; near 0 if one flattens the disc
    double flatness;   // the least that any map's thinnest ratio is of its largest
    double most_steps; // of any one map
} Inverse;

bool inverse_update(Inverse *inverse, const Fractal *fractal, Error *error);
void inverse_release(Inverse *inverse);

// The pace of a map of ratio 0.7, and a little. Under slower maps an error shows less, since the
// colours span more steps, and costs far more to remove, since paths are longer and fork more.
#define FAST_PACE_MAX 2.82
// Below this roundness words can be needles; below the next, their features get no fainter.
#define SHEAR_ROUNDNESS 0.9
#define NEEDLE_ROUNDNESS 0.3

static inline bool inverse_contracts_fast(const Inverse *inverse) {
    return inverse->pace < FAST_PACE_MAX;
}

static inline bool inverse_shears(const Inverse *inverse) {
    return inverse->roundness < SHEAR_ROUNDNESS;
}

// The steps by which the finest features that matter stand out. Needles do so by less than others.
static inline double inverse_feature_steps(const Inverse *inverse) {
    const double share =
        inverse->roundness > NEEDLE_ROUNDNESS ? inverse->roundness : NEEDLE_ROUNDNESS;
    return inverse->pace * (inverse_contracts_fast(inverse) ? share : 1);
}

// From a window's pixels to the unit disc.
Affine inverse_locate(const Fractal *fractal, const Window *window);

// How many addresses an index field has; 0 for any other field.
float inverse_addresses(const Fractal *fractal);

// If `count` addresses begin with a path's labels, how many begin with those and one more. That is
// what the next label is worth in the address. 0 once the address is complete.
static inline float inverse_next_digit(const Fractal *fractal, float count) {
    return count > 1 ? count / (float)fractal->label_count : 0;
}

// The share of a step that a point spends inside the disc, from the squares of its distance from
// the centre before and after (Hepting and Hart, equation 10).
static inline double inverse_residual(double before, double after) {
    const double inside = -log(before > 1e-300 ? before : 1e-300), whole = inside + log(after);
    return whole > 0 ? inside / whole : 0;
}

#endif
