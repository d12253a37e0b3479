#include "import/flame/variations.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

// Plug-ins whose names look like those of parameters.
static const char plugin_variations[] =
    "bi_linear blur_heart blur_pixelize blur_square curl_sp mirror_z mobius_strip tile_hlp "
    "waves2_radial yin_yang *_wf *_3D";

// What other plug-ins start with, as do their parameters.
static const char plugin_prefixes[] = "pre_* post_* dc_*";

// What is read elsewhere, and what changes only colour or animation.
static const char harmless[] =
    "var var1 coefs post weight chaos opacity plotmode enabled name color color_* targetcolor "
    "symmetry "
    "var_color animate animate_* motion_* mod_* material material_* mirror_pre_post_* antialias_* "
    "*_fx_priority elliptic_mode *_centre_z wfield_* *Curve_* flatten pre_flatten post_flatten "
    "yzCoefs zxCoefs yzPost zxPost";

static const char depth_only[] = "zscale ztranslate zblur zcone pre_zscale pre_ztranslate";

static const char linear[] = "linear linear3D";

// Where a program has a formula of its own for a name, that kind is called NAME_SUFFIX.
static const struct {
    FlameWriter writer;
    const char *suffix, *names;
} OWN_FORMULAS[] = {
    {WRITER_APOPHYSIS, "apo",
     "blur_zoom *bwraps epispiral fan2 lazysusan log post_curl post_curl3D"},
    {WRITER_APOPHYSIS_2, "apo", "post_curl post_curl3D"},
    {WRITER_JWILDFIRE, "apo", "post_curl post_curl3D"},
    {WRITER_JWILDFIRE, "jwf", "elliptic"},
    {WRITER_FRACTORIUM, "apo", "log pre_log post_log"},
    {WRITER_FRACTORIUM, "ember", "*falloff2"},
};

// What a program takes for a parameter that is left out, where the kind has another default.
static const struct {
    FlameWriter writer;
    const char *name;
    double value;
} OWN_DEFAULTS[] = {
    {WRITER_APOPHYSIS, "auger_freq", 5},        {WRITER_APOPHYSIS, "auger_scale", 0.1},
    {WRITER_APOPHYSIS, "mobius_re_a", 1},       {WRITER_APOPHYSIS, "mobius_re_d", 1},
    {WRITER_APOPHYSIS, "ngon_sides", 4},        {WRITER_APOPHYSIS, "ngon_power", 2},
    {WRITER_APOPHYSIS, "ngon_corners", 1},      {WRITER_APOPHYSIS, "separation_x", 1},
    {WRITER_APOPHYSIS, "separation_y", 1},      {WRITER_APOPHYSIS, "waves2_freqx", 2},
    {WRITER_APOPHYSIS, "waves2_freqy", 2},      {WRITER_APOPHYSIS, "waves2_scalex", 1},
    {WRITER_APOPHYSIS, "waves2_scaley", 1},     {WRITER_APOPHYSIS, "wedge_angle", M_PI / 2},
    {WRITER_APOPHYSIS, "wedge_count", 2},       {WRITER_JWILDFIRE, "curl3D_cy", 0.05},
    {WRITER_JWILDFIRE, "curl3D_cz", 0.05},      {WRITER_JWILDFIRE, "fan2_x", 0.5},
    {WRITER_JWILDFIRE, "fan2_y", 1.2},          {WRITER_JWILDFIRE, "lazysusan_spin", 0.1},
    {WRITER_JWILDFIRE, "lazysusan_space", 0.4}, {WRITER_JWILDFIRE, "lazysusan_twist", 0.2},
    {WRITER_JWILDFIRE, "lazysusan_x", 0.1},     {WRITER_JWILDFIRE, "lazysusan_y", 0.2},
    {WRITER_FRACTORIUM, "mobius_re_a", 1},      {WRITER_FRACTORIUM, "mobius_re_d", 1},
};

// Before or after the sum, Fractorium adds these to the point, as it does a blur.
static const char added_shapes[] = "arch pie square";

static bool next_word(const char **list, char *word, size_t size) {
    *list += strspn(*list, " ");
    const size_t length = strcspn(*list, " ");
    snprintf(word, size, "%.*s", (int)length, *list);
    *list += length;
    return length > 0;
}

static bool is_among(const char *name, const char *patterns) {
    for (char pattern[64]; next_word(&patterns, pattern, sizeof pattern);)
        if (strpbrk(pattern, "*?") ? fnmatch(pattern, name, 0) == 0 : strcmp(pattern, name) == 0)
            return true;
    return false;
}

bool variation_is_known(const char *name) {
    Variation variation;
    return variation_find(name, &variation) || is_among(name, plugin_variations);
}

bool variation_find_as(FlameWriter writer, const char *name, Variation *variation) {
    if (!variation_find(name, variation))
        return false;
    const char *usual = variation_kind(variation->kind)->name;
    char own[2 * VARIATION_NAME_SIZE];
    for (int i = 0; i < COUNT_OF(OWN_FORMULAS); i++) {
        if (OWN_FORMULAS[i].writer == writer && is_among(name, OWN_FORMULAS[i].names)) {
            snprintf(own, sizeof own, "%s_%s", name, OWN_FORMULAS[i].suffix);
            variation_find(own, variation);
        }
    }
    for (int i = 0; i < COUNT_OF(OWN_DEFAULTS); i++) {
        const int param = OWN_DEFAULTS[i].writer == writer
                              ? variation_find_param(variation, usual, OWN_DEFAULTS[i].name)
                              : -1;
        if (param >= 0)
            variation->params[param] = OWN_DEFAULTS[i].value;
    }
    variation->adds |= writer == WRITER_FRACTORIUM && variation_replaces(variation) &&
                       is_among(usual, added_shapes);
    return true;
}

static bool has_nonzero(const Variation *variation, const char *kinds, const char *param) {
    const VariationKind *kind = variation_kind(variation->kind);
    for (int i = 0, count = variation_param_count(variation->kind); i < count; i++)
        if (strcmp(kind->params[i].name, param) == 0)
            return variation->params[i] != 0 && is_among(kind->name, kinds);
    return false;
}

void variation_note_inexact(FlameReader *reader, const Variation *variation, Location location) {
    if (has_nonzero(variation, "crackle", "distort"))
        reader_note(&reader->notes, location,
                    "crackle's cells are distorted by other noise than their author saw");
    if (has_nonzero(variation, "falloff2*", "mul_c"))
        reader_note(&reader->notes, location, "falloff2's scatter of colours (mul_c) is ignored");
    if (reader->writer == WRITER_JWILDFIRE && has_nonzero(variation, "*crop", "zero"))
        reader_note(&reader->notes, location,
                    "what a crop cuts off is drawn as one point, which JWildfire hides");
}

bool variation_sum_is_implied(const FlameReader *reader, XmlElement element, const Xform *xform) {
    if (reader->writer != WRITER_FRACTORIUM)
        return false;
    bool has_pre = false;
    for (int i = 0; i < xform->variations.count; i++) {
        const VariationStage stage = flame_variations(&reader->layer, xform)[i].stage;
        if (stage == STAGE_SUM)
            return false;
        has_pre |= stage == STAGE_PRE;
    }
    for (const char **at = element.attributes; has_pre && *at; at += 2)
        if (is_among(*at, "flatten z*") && strtod(at[1], NULL) != 0)
            return false;
    return has_pre;
}

// The second `bubble` is `bubble#1#`, and its parameters are `bubble#1#_SOMETHING`.
void variation_plain_name(const char *attribute, char name[VARIATION_NAME_SIZE]) {
    const char *mark = strchr(attribute, FLAME_NAME_FILLER);
    const size_t digits = mark ? strspn(mark + 1, SCAN_DIGITS) : 0;
    if (digits > 0 && mark[1 + digits] == FLAME_NAME_FILLER)
        snprintf(name, VARIATION_NAME_SIZE, "%.*s%s", (int)(mark - attribute), attribute,
                 mark + digits + 2);
    else
        snprintf(name, VARIATION_NAME_SIZE, "%s", attribute);
}

// JWildfire writes one for each variation, and for nothing else.
static bool has_priority(XmlElement xform, const char *attribute) {
    char name[2 * VARIATION_NAME_SIZE];
    snprintf(name, sizeof name, "%s_fx_priority", attribute);
    return element_text(xform, name) != NULL;
}

// A parameter is called VARIATION_SOMETHING, but so are many variations. Where the first part is
// one that is drawn, its parameters are known, and a name that is not one is in doubt.
static AttributeKind judge_by_stem(FlameWriter writer, XmlElement xform, const char *attribute) {
    char stem[VARIATION_NAME_SIZE], name[VARIATION_NAME_SIZE];
    snprintf(stem, sizeof stem, "%s", attribute);
    for (char *cut; (cut = strrchr(stem, '_'));) {
        *cut = '\0';
        if (strcmp(stem, "post") == 0 || !element_text(xform, stem))
            continue;
        variation_plain_name(stem, name);
        Variation variation;
        const bool is_drawn = variation_find_as(writer, name, &variation);
        if (is_drawn && variation_find_param(&variation, stem, attribute) >= 0)
            return ATTRIBUTE_INERT;
        return is_drawn || is_among(name, linear) ? ATTRIBUTE_UNKNOWN : ATTRIBUTE_INERT;
    }
    return !strchr(attribute, '_') || is_among(attribute, plugin_prefixes) ? ATTRIBUTE_VARIATION
                                                                           : ATTRIBUTE_UNKNOWN;
}

// There are hundreds of plug-in variations and no register of them, so most are judged by form.
AttributeKind variation_judge(const FlameReader *reader, XmlElement xform, const char *attribute) {
    const char *plugins = reader->plugins;
    char name[VARIATION_NAME_SIZE];
    variation_plain_name(attribute, name);
    if (is_among(name, linear))
        return ATTRIBUTE_LINEAR;
    if (is_among(name, harmless))
        return ATTRIBUTE_INERT;
    if (is_among(name, depth_only))
        return ATTRIBUTE_DEPTH;
    if (variation_is_known(name) || (plugins && is_among(name, plugins)) ||
        has_priority(xform, attribute))
        return ATTRIBUTE_VARIATION;
    return variation_is_param(name) ? ATTRIBUTE_INERT
                                    : judge_by_stem(reader->writer, xform, attribute);
}
