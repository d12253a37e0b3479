// Maps with all that a chaos game needs of them: chances, colours and variations. Any system can be
// written so. As everywhere, y points up.
#ifndef FLAME_FLAME_H
#define FLAME_FLAME_H

#include "base/color.h"
#include "flame/variations.h"
#include "ifs/system.h"

// An xform and the finals must fit in the uniforms of one shader.
enum { XFORM_VARIATIONS_MAX = 128, FLAME_FINALS_MAX = 16, FLAME_SYMMETRY_MAX = 100 };

// Some of a flame's variations or factors.
typedef struct {
    int first, count;
} Slice;

// Sends p to post(the sum of its variations of affine(p)), and a colour c, which is a place in the
// palette from 0 to 1, to c + color_speed * (color - c).
typedef struct {
    Affine affine, post;
    double weight;
    double color, color_speed;
    double opacity; // as flam3 has it: see xform_visibility()
    double spin;    // the share of a spin by which it turns
    Slice variations;
    Slice xaos; // factors on the weights of the xforms that may follow it; 1 past the last

    // A point may carry a tint, in premultiplied colour, which lies over its colour from the
    // palette. An xform keeps a share of that, usually none, and adds its own.
    double tint_kept;
    Color tint;
} Xform;

// Start from {0}.
typedef struct {
    Xform *xforms; // `count` that the orbit takes, and then `final_count`
    int count;
    int final_count; // these move the plotted point alone, in turn; opacity is the chance of each
    Variation *variations;
    double *factors;
    int variation_count, factor_count;
    size_t xform_capacity, variation_capacity, factor_capacity;
} Flame;

#define XFORM_PLAIN                                                                                \
    ((Xform){AFFINE_IDENTITY, AFFINE_IDENTITY, .weight = 1, .color_speed = 0.5, .opacity = 1,      \
             .spin = 1})

// Adds a copy with no variations or factors, which lasts until the next is added; NULL on failure.
Xform *flame_add_xform(Flame *flame, const Xform *xform, bool is_final, Error *error);

// Each appends to the xform that was added last.
bool flame_add_variation(Flame *flame, Xform *xform, const Variation *variation, Error *error);
bool flame_add_factor(Flame *flame, Xform *xform, double factor, Error *error);

// Adds the |order| - 1 rotations about the origin, after a mirror if the order is negative.
bool flame_add_symmetry(Flame *flame, int order, Error *error);

// Each fills an empty flame. Release it whether or not they succeed.
bool flame_copy(Flame *copy, const Flame *flame, Error *error);
bool flame_of_system(Flame *flame, const System *system, Error *error);

void flame_release(Flame *flame);

static inline const Variation *flame_variations(const Flame *flame, const Xform *xform) {
    return flame->variations + xform->variations.first;
}

static inline double flame_xaos(const Flame *flame, int from, int to) {
    const Slice row = flame->xforms[from].xaos;
    return to < row.count ? flame->factors[row.first + to] : 1;
}

// The relative chance that one xform follows another.
static inline double flame_transition(const Flame *flame, int from, int to) {
    return flame->xforms[to].weight * flame_xaos(flame, from, to);
}

// The same, held finite. With `from` -1, as if there were no xaos.
static inline double flame_chance(const Flame *flame, int from, int to) {
    return fmin(from < 0 ? flame->xforms[to].weight : flame_transition(flame, from, to), 1e300);
}

double flame_total_chance(const Flame *flame, int from);

// The share of an xform's points that is drawn. flam3 makes half the opacity a tenth as dense.
static inline double xform_visibility(const Xform *xform) {
    return xform->opacity > 0 ? pow(fmin(xform->opacity, 1), M_LN10 / M_LN2) : 0;
}

// The opacity that has that share drawn.
static inline double xform_opacity_for(double visibility) {
    return visibility > 0 ? pow(fmin(visibility, 1), M_LN2 / M_LN10) : 0;
}

// Has it move a point's tint a share of the way to a colour.
static inline void xform_set_tint(Xform *xform, Color color, double share) {
    const float alpha = (float)share * color.alpha;
    xform->tint = (Color){alpha * color.red, alpha * color.green, alpha * color.blue, alpha};
    xform->tint_kept = 1 - share;
}

// Whether what may follow depends on the last xform.
bool flame_has_xaos(const Flame *flame);

// Whether any xform adds a tint.
bool flame_has_tints(const Flame *flame);

// The first xform with a weight that lets none follow it; or -1.
int flame_find_dead_end(const Flame *flame);

// The first of an xform's variations that is not linear; or NULL.
const Variation *flame_find_nonlinear(const Flame *flame, const Xform *xform);

// Whether every variation is linear.
bool flame_is_affine(const Flame *flame);

// An xform as one map, if only its linear variations count.
Affine flame_affine(const Flame *flame, const Xform *xform);

#endif
