#include "flame/variations.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static const VariationKind KINDS[] = {
    {.name = "linear"},
    {.name = "sinusoidal"},
    {.name = "spherical"},
    {.name = "swirl"},
    {.name = "horseshoe"},
    {.name = "polar"},
    {.name = "handkerchief"},
    {.name = "heart"},
    {.name = "disc"},
    {.name = "spiral"},
    {.name = "hyperbolic"},
    {.name = "diamond"},
    {.name = "ex"},
    {.name = "julia"},
    {.name = "bent"},
    {.name = "waves", .traits = TRAIT_READS_MAP},
    {.name = "fisheye"},
    {.name = "popcorn", .traits = TRAIT_READS_MAP},
    {.name = "exponential"},
    {.name = "power"},
    {.name = "cosine"},
    {.name = "rings", .traits = TRAIT_READS_MAP},
    {.name = "fan", .traits = TRAIT_READS_MAP},
    {.name = "blob", {{"low", 0}, {"high", 1}, {"waves", 1}}},
    {.name = "pdj", {{"a", 0}, {"b", 0}, {"c", 0}, {"d", 0}}},
    {.name = "fan2", {{"x", 0}, {"y", 0}}},
    {.name = "rings2", {{"val", 0}}},
    {.name = "eyefish"},
    {.name = "bubble", .traits = TRAIT_GIVES_DEPTH},
    {.name = "cylinder", .traits = TRAIT_GIVES_DEPTH},
    {.name = "perspective", {{"angle", 0}, {"dist", 0}}},
    {.name = "noise"},
    {.name = "julian", {{"power", 1}, {"dist", 1}}},
    {.name = "juliascope", {{"power", 1}, {"dist", 1}}},
    {.name = "blur", .traits = TRAIT_SCATTERS},
    {.name = "gaussian_blur", .traits = TRAIT_SCATTERS},
    {.name = "radial_blur", {{"angle", 0}}},
    {.name = "pie", {{"slices", 6}, {"rotation", 0}, {"thickness", 0.5}}},
    {.name = "ngon", {{"sides", 5}, {"power", 3}, {"circle", 1}, {"corners", 2}}},
    {.name = "curl", {{"c1", 1}, {"c2", 0}}},
    {.name = "rectangles", {{"x", 1}, {"y", 1}}},
    {.name = "arch"},
    {.name = "tangent"},
    {.name = "square"},
    {.name = "rays"},
    {.name = "blade"},
    {.name = "secant2"},
    {.name = "twintrian"},
    {.name = "cross"},
    {.name = "disc2", {{"rot", 0}, {"twist", 0}}},
    {.name = "super_shape", {{"rnd", 0}, {"m", 0}, {"n1", 1}, {"n2", 1}, {"n3", 1}, {"holes", 0}}},
    {.name = "flower", {{"petals", 0}, {"holes", 0}}},
    {.name = "conic", {{"eccentricity", 1}, {"holes", 0}}},
    {.name = "parabola", {{"height", 0}, {"width", 0}}},
    {.name = "bent2", {{"x", 1}, {"y", 1}}},
    {.name = "bipolar", {{"shift", 0}}},
    {.name = "boarders"},
    {.name = "butterfly"},
    {.name = "cell", {{"size", 1}}},
    {.name = "cpow", {{"r", 1}, {"i", 0}, {"power", 1}}},
    {.name = "curve", {{"xamp", 0}, {"yamp", 0}, {"xlength", 1}, {"ylength", 1}}},
    {.name = "edisc"},
    {.name = "elliptic"},
    {.name = "escher", {{"beta", 0}}},
    {.name = "foci"},
    {.name = "lazysusan", {{"spin", 0}, {"space", 0}, {"twist", 0}, {"x", 0}, {"y", 0}}},
    {.name = "loonie"},
    {.name = "pre_blur", .traits = TRAIT_SCATTERS, .stage = STAGE_PRE, .formula = "gaussian_blur"},
    {.name = "modulus", {{"x", 0}, {"y", 0}}},
    {.name = "oscilloscope",
     {{"separation", 1}, {"frequency", M_PI}, {"amplitude", 1}, {"damping", 0}}},
    {.name = "polar2"},
    {.name = "popcorn2", {{"x", 0}, {"y", 0}, {"c", 0}}},
    {.name = "scry"},
    {.name = "separation", {{"x", 0}, {"xinside", 0}, {"y", 0}, {"yinside", 0}}},
    {.name = "split", {{"xsize", 0}, {"ysize", 0}}},
    {.name = "splits", {{"x", 0}, {"y", 0}}},
    {.name = "stripes", {{"space", 0}, {"warp", 0}}},
    {.name = "wedge", {{"angle", 0}, {"hole", 0}, {"count", 1}, {"swirl", 0}}},
    {.name = "wedge_julia", {{"angle", 0}, {"count", 1}, {"power", 1}, {"dist", 0}}},
    {.name = "wedge_sph", {{"angle", 0}, {"hole", 0}, {"count", 1}, {"swirl", 0}}},
    {.name = "whorl", {{"inside", 0}, {"outside", 0}}},
    {.name = "waves2", {{"freqx", 0}, {"scalex", 0}, {"freqy", 0}, {"scaley", 0}}},
    {.name = "exp"},
    {.name = "log"},
    {.name = "sin"},
    {.name = "cos"},
    {.name = "tan"},
    {.name = "sec"},
    {.name = "csc"},
    {.name = "cot"},
    {.name = "sinh"},
    {.name = "cosh"},
    {.name = "tanh"},
    {.name = "sech"},
    {.name = "csch"},
    {.name = "coth"},
    {.name = "auger", {{"sym", 0}, {"weight", 0.5}, {"freq", 1}, {"scale", 1}}},
    {.name = "flux", {{"spread", 0}}},
    {.name = "mobius",
     {{"re_a", 0},
      {"im_a", 0},
      {"re_b", 0},
      {"im_b", 0},
      {"re_c", 0},
      {"im_c", 0},
      {"re_d", 0},
      {"im_d", 0}}},

    // The commonest of other programs. Those with depth are as they act on the plane z = 0.
    {.name = "blade3D", .traits = TRAIT_GIVES_DEPTH, .formula = "blade"},
    {.name = "blob3D",
     {{"low", 0.3}, {"high", 1.2}, {"waves", 6}},
     .traits = TRAIT_GIVES_DEPTH,
     .formula = "blob"},
    {.name = "blur3D", .traits = TRAIT_SCATTERS | TRAIT_GIVES_DEPTH},
    {.name = "boarders2", {{"c", 0.5}, {"left", 0.5}, {"right", 0.5}}},
    {.name = "bwraps",
     {{"cellsize", 1}, {"space", 0}, {"gain", 1}, {"inner_twist", 0}, {"outer_twist", 0}}},
    {.name = "bwraps7",
     {{"cellsize", 1}, {"space", 0}, {"gain", 2}, {"inner_twist", 0}, {"outer_twist", 0}},
     .formula = "bwraps"},
    {.name = "curl3D",
     {{"cx", 0}, {"cy", 0}, {"cz", 0}},
     .traits = TRAIT_GIVES_DEPTH | TRAIT_READS_DEPTH},
    {.name = "cylinder_apo", .traits = TRAIT_GIVES_DEPTH, .formula = "cylinder"},
    {.name = "epispiral", {{"n", 6}, {"thickness", 0}, {"holes", 1}}},
    {.name = "epispiral_wf", {{"waves", 4}}},
    {.name = "flipcircle"},
    {.name = "hemisphere", .traits = TRAIT_GIVES_DEPTH},
    {.name = "hypertile", {{"p", 3}, {"q", 7}, {"n", 0}}},
    {.name = "hypertile1", {{"p", 3}, {"q", 7}}},
    {.name = "hypertile2", {{"p", 3}, {"q", 7}}},
    {.name = "julia3D", {{"power", 2}}, .traits = TRAIT_READS_DEPTH},
    {.name = "julia3Dz", {{"power", 2}}, .formula = "julia3D"},
    {.name = "julian2",
     {{"power", 2}, {"dist", 1}, {"a", 1}, {"b", 0}, {"c", 0}, {"d", 1}, {"e", 0}, {"f", 0}}},
    {.name = "juliaq", {{"power", 3}, {"divisor", 2}}},
    {.name = "post_axis_symmetry_wf",
     {{"axis", 0}, {"centre_x", 0.25}, {"centre_y", 0.5}, {"rotation", 30}},
     .stage = STAGE_POST},
    {.name = "post_point_symmetry_wf",
     {{"centre_x", 0.25}, {"centre_y", 0.5}, {"order", 3}},
     .stage = STAGE_POST},
    {.name = "secant"},
    {.name = "sineblur", {{"power", 1}}, .traits = TRAIT_SCATTERS},
    {.name = "spherical3D", .traits = TRAIT_READS_DEPTH, .formula = "spherical"},
    {.name = "twoface"},
    {.name = "unpolar"},
};

static const char *const PREFIXES[] = {
    [STAGE_SUM] = "", [STAGE_PRE] = "pre_", [STAGE_POST] = "post_"};

const VariationKind *variation_kind(int kind) {
    return kind < COUNT_OF(KINDS) ? &KINDS[kind] : NULL;
}

int variation_param_count(int kind) {
    int count = 0;
    while (count < VARIATION_PARAMS_MAX && KINDS[kind].params[count].name)
        count++;
    return count;
}

Variation variation_of_kind(int kind, double weight) {
    Variation variation = {kind, KINDS[kind].stage, weight, .presence = 1};
    for (int i = 0; i < VARIATION_PARAMS_MAX; i++)
        variation.params[i] = KINDS[kind].params[i].fallback;
    return variation;
}

// What follows `prefix` in `name`; or NULL.
static const char *after(const char *name, const char *prefix) {
    return strncasecmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

bool variation_find(const char *name, Variation *variation) {
    for (VariationStage stage = STAGE_SUM; stage <= STAGE_POST; stage++) {
        const char *rest = after(name, PREFIXES[stage]);
        for (int kind = 0; rest && kind < COUNT_OF(KINDS); kind++) {
            if (strcasecmp(rest, KINDS[kind].name) != 0 ||
                (stage != STAGE_SUM && KINDS[kind].stage != STAGE_SUM))
                continue;
            *variation = variation_of_kind(kind, 0);
            variation->stage = stage == STAGE_SUM ? variation->stage : stage;
            return true;
        }
    }
    return false;
}

// Some programs shorten oscilloscope's prefix, and leave out that of mobius.
int variation_find_param(const Variation *variation, const char *owner, const char *name) {
    const VariationKind *kind = &KINDS[variation->kind];
    const char *rest = after(name, owner);
    rest = rest ? after(rest, "_") : NULL;
    if (!rest && strcmp(kind->name, "oscilloscope") == 0)
        rest = after(name, "oscope_");
    if (!rest && strcmp(kind->name, "mobius") == 0)
        rest = name;
    for (int i = 0, count = variation_param_count(variation->kind); rest && i < count; i++)
        if (strcasecmp(rest, kind->params[i].name) == 0)
            return i;
    return -1;
}

bool variation_is_param(const char *name) {
    for (int kind = 0; kind < COUNT_OF(KINDS); kind++)
        if (KINDS[kind].params[0].name &&
            variation_find_param(&(Variation){.kind = kind}, KINDS[kind].name, name) >= 0)
            return true;
    return false;
}

void variation_name(const Variation *variation, char name[VARIATION_NAME_SIZE]) {
    const VariationKind *kind = &KINDS[variation->kind];
    snprintf(name, VARIATION_NAME_SIZE, "%s%s",
             variation->stage == kind->stage ? "" : PREFIXES[variation->stage], kind->name);
}
