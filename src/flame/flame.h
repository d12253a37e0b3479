// Maps with all that a chaos game needs of them: chances, colours and variations. Any system can be
// written so. As everywhere, y points up.
#ifndef FLAME_FLAME_H
#define FLAME_FLAME_H

#include "ifs/system.h"

enum { VARIATION_PARAMS_MAX = 8, VARIATION_LINEAR = 0 };

// Those before and after the sum each take the point in turn.
typedef enum { STAGE_PRE, STAGE_SUM, STAGE_POST } VariationStage;

typedef struct {
    int kind; // its place in the table of variations.h
    VariationStage stage;
    double weight;
    double params[VARIATION_PARAMS_MAX];
} Variation;

// Sends p to post(the sum of its variations of affine(p)), and a colour c, which is a place in the
// palette from 0 to 1, to c + color_speed * (color - c).
typedef struct {
    Affine affine, post;
    int first_variation, variation_count; // among the flame's
    double weight;
    double color, color_speed;
    double opacity; // as flam3 has it: see xform_visibility()
    bool is_still;  // whether flame_spin() passes it over
} Xform;

// Start from {0}.
typedef struct {
    Xform *xforms; // `count` that the orbit takes, and then `final_count`
    int count;
    int final_count; // these move the plotted point alone, in turn; opacity is the chance of each
    Variation *variations;
    int variation_count;
    double *xaos; // count by count factors on the weights, with a row for the last xform; or NULL
    size_t xform_capacity, variation_capacity;
} Flame;

#define XFORM_PLAIN                                                                                \
    ((Xform){AFFINE_IDENTITY, AFFINE_IDENTITY, .weight = 1, .color_speed = 0.5, .opacity = 1})

// Appends a copy that has no variations yet, and returns it; NULL on failure. Finals come last.
Xform *flame_add_xform(Flame *flame, const Xform *xform, bool is_final, Error *error);

// Appends to the xform that was added last.
bool flame_add_variation(Flame *flame, const Variation *variation, Error *error);

// Appends an xform of another flame, with its variations.
bool flame_copy_xform(Flame *flame, const Flame *source, int index, bool is_final, Error *error);

// Sets a factor, once all but the finals have been added. The others start as 1.
bool flame_set_xaos(Flame *flame, int from, int to, double factor, Error *error);

// Each fills an empty flame. Release it whether or not they succeed.
bool flame_copy(Flame *copy, const Flame *flame, Error *error);
bool flame_of_system(Flame *flame, const System *system, Error *error);

void flame_release(Flame *flame);

static inline const Variation *flame_variations(const Flame *flame, const Xform *xform) {
    return flame->variations + xform->first_variation;
}

// The relative chance that one xform follows another.
static inline double flame_transition(const Flame *flame, int from, int to) {
    return flame->xforms[to].weight * (flame->xaos ? flame->xaos[from * flame->count + to] : 1);
}

// The share of an xform's points that is drawn. flam3 makes half the opacity a tenth as dense.
static inline double xform_visibility(const Xform *xform) {
    return xform->opacity > 0 ? pow(xform->opacity, M_LN10 / M_LN2) : 0;
}

// The first of an xform's variations that is not linear; or NULL.
const Variation *flame_find_bend(const Flame *flame, const Xform *xform);

// Whether every variation is linear.
bool flame_is_affine(const Flame *flame);

// An xform as one map, if only its linear variations count.
Affine flame_affine(const Flame *flame, const Xform *xform);

#endif
