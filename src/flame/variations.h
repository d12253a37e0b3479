// The variations that can be drawn: their names, parameters and defaults. Their formulas are in
// shaders/density/variations, and are meant for flam3's plane, in which y points down.
#ifndef FLAME_VARIATIONS_H
#define FLAME_VARIATIONS_H

#include "ifs/affine.h"

enum { VARIATION_PARAMS_MAX = 12, VARIATION_NAME_SIZE = 96 };

// flam3's own kinds come first, in the order by which it numbers them.
enum { VARIATION_LINEAR = 0, FLAM3_VARIATION_COUNT = 99 };

// Those before and after the sum each take the point in turn.
typedef enum { STAGE_SUM, STAGE_PRE, STAGE_POST } VariationStage;

typedef enum {
    TRAIT_READS_MAP = 1,   // it takes b, d, e and f of its xform's map for parameters
    TRAIT_SCATTERS = 2,    // before or after the sum, it adds to the point, where others replace it
    TRAIT_GIVES_DEPTH = 4, // in a program that has depth, it moves points out of the plane
    TRAIT_READS_DEPTH = 8, // and there, its x and y depend on z
} VariationTrait;

typedef struct {
    const char *name;
    double fallback;
} VariationParam;

typedef struct {
    const char *name;
    VariationParam params[VARIATION_PARAMS_MAX];
    unsigned traits;
    VariationStage stage;
    const char *formula; // its own name, or that of another kind
} VariationKind;

typedef struct {
    int kind;
    VariationStage stage;
    double weight;
    double presence; // from 0 to 1: fades out one that replaces the point, as its weight cannot
    double params[VARIATION_PARAMS_MAX];
    bool adds; // before or after the sum, to the point, although its kind would replace that
} Variation;

// NULL past the last.
const VariationKind *variation_kind(int kind);

int variation_param_count(int kind);

// Fills in what its formula takes after the point and the weight, and returns how many. `map` is
// that of its xform, in flam3's plane.
int variation_arguments(const Variation *variation, Affine map,
                        double values[VARIATION_PARAMS_MAX]);

// With its default parameters.
Variation variation_of_kind(int kind, double weight);

// By name, in any letter case, with a weight of 0. Any kind may be called pre_KIND or post_KIND,
// and pre_add_KIND or post_add_KIND if it is to add to the point.
bool variation_find(const char *name, Variation *variation);

// Which parameter `name` is, if the variation is called `owner`: `julian_power` of `julian`. Or -1.
int variation_find_param(const Variation *variation, const char *owner, const char *name);

// Whether it is a parameter of any variation.
bool variation_is_param(const char *name);

void variation_name(const Variation *variation, char name[VARIATION_NAME_SIZE]);

static inline bool variation_is_linear(const Variation *variation) {
    return variation->kind == VARIATION_LINEAR && variation->stage == STAGE_SUM;
}

static inline bool variation_same_kind(const Variation *a, const Variation *b) {
    return a->kind == b->kind && a->stage == b->stage && a->adds == b->adds;
}

static inline bool variation_replaces(const Variation *variation) {
    return variation->stage != STAGE_SUM && !variation->adds &&
           !(variation_kind(variation->kind)->traits & TRAIT_SCATTERS);
}

#endif
