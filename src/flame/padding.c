#include "flame/padding.h"

#include <string.h>

#include "base/memory.h"

// These send the middle of the plane to its edge. They are best met by a negated half turn.
static const char *const INVERTING[] = {"spherical", "ngon",      "julian",     "juliascope",
                                        "polar",     "wedge_sph", "wedge_julia"};

// Parameters with which a variation changes nothing; NAN for one that does not matter.
static const struct {
    const char *name;
    double params[VARIATION_PARAMS_MAX];
} NEUTRAL[] = {
    {"rectangles", {0, 0}},
    {"rings2", {0}},
    {"fan2", {0, 0}},
    {"blob", {1, 1, 1}},
    {"curl", {0, 0}},
    {"perspective", {0, NAN}},
    {"super_shape", {0, NAN, 2, 2, 2, 0}},
};

// These change nothing but the order of x and y, if their map has no translation.
static const char *const SWAPPING[] = {"fan", "rings"};

static bool is_called(const Variation *variation, const char *name) {
    return variation->stage == STAGE_SUM && variation->weight > 0 &&
           strcmp(variation_kind(variation->kind)->name, name) == 0;
}

// Returns the one added; or NULL.
static Variation *add_named(Padding *padding, const Flame *flame, const Xform *partner,
                            const char *name) {
    for (int i = 0; partner && i < partner->variations.count; i++) {
        const Variation *own = &flame_variations(flame, partner)[i];
        if (is_called(own, name)) {
            Variation *added = &padding->variations[padding->xform.variations.count++];
            *added = *own;
            return added;
        }
    }
    return NULL;
}

void padding_make(Padding *padding, const Flame *flame, const Xform *partner, bool is_linear) {
    Xform *xform = &padding->xform;
    int *count = &xform->variations.count;
    *xform = XFORM_PLAIN;
    xform->weight = 0;
    for (int i = 0; !is_linear && i < COUNT_OF(INVERTING); i++) {
        if (add_named(padding, flame, partner, INVERTING[i])) {
            xform->affine = (Affine){-1, 0, 0, -1, 0, 0};
            padding->variations[0] = variation_of_kind(VARIATION_LINEAR, -1);
            return;
        }
    }
    for (int i = 0; i < COUNT_OF(NEUTRAL); i++) {
        Variation *added = add_named(padding, flame, partner, NEUTRAL[i].name);
        for (int k = 0; added && k < VARIATION_PARAMS_MAX; k++)
            if (!isnan(NEUTRAL[i].params[k]))
                added->params[k] = NEUTRAL[i].params[k];
    }
    if (*count == 0) {
        for (int i = 0; i < COUNT_OF(SWAPPING); i++)
            if (add_named(padding, flame, partner, SWAPPING[i]))
                xform->affine = affine_flip((Affine){0, 1, 1, 0, 0, 0});
    }
    if (*count == 0)
        padding->variations[(*count)++] = variation_of_kind(VARIATION_LINEAR, 1);
    for (int i = 0; i < *count; i++)
        padding->variations[i].weight = 1.0 / *count;
}
