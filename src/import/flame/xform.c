// The attributes of an xform, among which every variation is one.
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame/variations.h"

typedef struct {
    FlameReader *reader;
    XmlElement element;
    Xform *xform;
    XformSource *source;
    bool has_moved_sum; // by a post variation that JWildfire has among the terms
} XformReader;

static void note_unknown(XformSource *source, const char *name) {
    if (!source->unknown[0])
        snprintf(source->unknown, sizeof source->unknown, "%s", name);
}

static VariationStage read_stage(const XformReader *in, const char *owner, VariationStage usual) {
    char name[2 * VARIATION_NAME_SIZE];
    double priority = usual == STAGE_PRE ? -1 : usual == STAGE_POST;
    snprintf(name, sizeof name, "%s_fx_priority", owner);
    element_setting(in->element, name, &priority, 1, &in->reader->notes);
    return priority < 0 ? STAGE_PRE : priority > 0 ? STAGE_POST : STAGE_SUM;
}

// JWildfire can move any variation to any stage. A term of the sum still adds, to the point that
// it is given. A post variation among the terms still moves their sum, as far as that has got,
// and a pre variation there moves only a copy of it.
static void move_variation(XformReader *in, Variation *variation, const char *owner) {
    const VariationStage stage = read_stage(in, owner, variation->stage);
    if (stage == STAGE_SUM && variation_replaces(variation)) {
        in->has_moved_sum |= variation->stage == STAGE_POST;
        variation->presence = variation->stage == STAGE_POST;
        variation->weight *= variation->presence;
        return;
    }
    if (stage == STAGE_SUM && in->has_moved_sum)
        reader_note(
            &in->reader->notes, in->element.location,
            "a post variation with an fx_priority of 0 is applied after '%.40s', and not before it",
            owner);
    const bool was_term = variation->stage == STAGE_SUM;
    if (stage != variation->stage && variation_kind(variation->kind)->stage == STAGE_PRE) {
        const double weight = variation->weight;
        variation_find(variation_kind(variation->kind)->formula, variation);
        variation->weight = weight;
    }
    variation->stage = stage;
    variation->adds |= was_term && variation_replaces(variation);
}

// `owner` is the attribute that gives its weight.
static bool add_variation(XformReader *in, Variation variation, const char *owner, Error *error) {
    for (const char **at = in->element.attributes; *at; at += 2) {
        const int param = variation_find_param(&variation, owner, *at);
        if (param >= 0 && !element_numbers(in->element, *at, &variation.params[param], 1, error))
            return false;
    }
    variation_note_inexact(in->reader, &variation, in->element.location);
    move_variation(in, &variation, owner);
    const unsigned traits = variation_kind(variation.kind)->traits;
    in->reader->reads_depth |= traits & TRAIT_READS_DEPTH;
    in->reader->gives_depth |= traits & TRAIT_GIVES_DEPTH && !element_text(in->element, "flatten");
    if (in->xform->variations.count == XFORM_VARIATIONS_MAX)
        return error_at(error, in->element.location,
                        "the xform has more than the limit of %d variations", XFORM_VARIATIONS_MAX);
    return flame_add_variation(&in->reader->layer, in->xform, &variation, error);
}

static bool read_numbered_variations(XformReader *in, double *linear, Error *error) {
    const XmlElement element = in->element;
    double weights[FLAM3_VARIATION_COUNT] = {0}, number = 0;
    const char *list = element_text(element, "var");
    if (list && scan_numbers(scan_start(list, NULL), weights, COUNT_OF(weights)) < 0)
        return error_at(error, element.location, "var=\"%.80s\" must be up to %d finite numbers",
                        list, COUNT_OF(weights));
    if (!element_numbers(element, "var1", &number, 1, error))
        return false;
    if (number < 0 || number >= FLAM3_VARIATION_COUNT)
        return error_at(error, element.location, "var1=\"%g\" names no variation", number);
    if (element_text(element, "var1"))
        weights[(int)number] = 1;
    *linear = weights[VARIATION_LINEAR];
    for (int kind = VARIATION_LINEAR + 1; kind < COUNT_OF(weights); kind++) {
        const char *name = variation_kind(kind)->name;
        if (weights[kind] != 0 && !element_text(element, name) &&
            !add_variation(in, variation_of_kind(kind, weights[kind]), name, error))
            return false;
    }
    return true;
}

// Its terms in the sum are made one.
static bool read_linear(XformReader *in, double linear, Error *error) {
    linear = element_text(in->element, "linear") ? 0 : linear;
    for (const char **at = in->element.attributes; *at; at += 2) {
        double weight = 0;
        if (strncmp(*at, "linear", 6) != 0 ||
            variation_judge(in->reader, in->element, *at) != ATTRIBUTE_LINEAR)
            continue;
        if (!element_numbers(in->element, *at, &weight, 1, error))
            return false;
        if (read_stage(in, *at, STAGE_SUM) == STAGE_SUM)
            linear += weight;
        else if (weight != 0 &&
                 !add_variation(in, variation_of_kind(VARIATION_LINEAR, weight), *at, error))
            return false;
    }
    return linear == 0 || add_variation(in, variation_of_kind(VARIATION_LINEAR, linear), "", error);
}

static bool is_set(const char *name, const char *value) {
    Scan text = scan_trimmed(scan_start(value, NULL));
    double weight;
    return scan_number(&text, &weight) ? weight != 0 || !scan_done(&text)
                                       : variation_is_known(name);
}

static bool read_named(XformReader *in, const char *attribute, Error *error) {
    char name[VARIATION_NAME_SIZE];
    Variation variation;
    variation_plain_name(attribute, name);
    if (!variation_find_as(in->reader->writer, name, &variation)) {
        note_unknown(in->source, name);
        return true;
    }
    return element_numbers(in->element, attribute, &variation.weight, 1, error) &&
           add_variation(in, variation, attribute, error);
}

// An xform with no variation that is known must have some other, so there a doubtful name is one.
static void judge_doubtful(const XformReader *in, const char *attribute) {
    char name[VARIATION_NAME_SIZE];
    variation_plain_name(attribute, name);
    if (in->xform->variations.count == 0)
        note_unknown(in->source, name);
    else if (!in->source->unknown[0])
        reader_note(&in->reader->notes, in->element.location,
                    "the unknown attribute '%.40s' is ignored", name);
}

static bool read_variations(XformReader *in, Error *error) {
    double linear;
    if (!read_numbered_variations(in, &linear, error) || !read_linear(in, linear, error))
        return false;
    for (const char **at = in->element.attributes; *at; at += 2)
        if (is_set(*at, at[1]) &&
            variation_judge(in->reader, in->element, *at) == ATTRIBUTE_VARIATION &&
            !read_named(in, *at, error))
            return false;
    for (const char **at = in->element.attributes; *at; at += 2) {
        if (!is_set(*at, at[1]))
            continue;
        const AttributeKind kind = variation_judge(in->reader, in->element, *at);
        in->reader->gives_depth |= kind == ATTRIBUTE_DEPTH;
        if (kind == ATTRIBUTE_UNKNOWN)
            judge_doubtful(in, *at);
    }
    return !variation_sum_is_implied(in->reader, in->element, in->xform) ||
           add_variation(in, variation_of_kind(VARIATION_LINEAR, 1), "linear", error);
}

// flam3 lists a matrix by columns.
static bool read_affine(XmlElement element, const char *name, Affine *affine, Error *error) {
    double c[6] = {1, 0, 0, 1, 0, 0};
    const bool ok = element_numbers(element, name, c, COUNT_OF(c), error);
    *affine = affine_flip((Affine){c[0], c[2], c[1], c[3], c[4], c[5]});
    return ok;
}

// JWildfire's additions that move points in the plane.
static bool note_unhonoured(FlameReader *reader, XmlElement element, Error *error) {
    static const char *const names[] = {"yzCoefs", "zxCoefs", "yzPost", "zxPost"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        Affine m;
        if (!read_affine(element, names[i], &m, error))
            return false;
        if (!affine_is_identity(m))
            reader_note(&reader->notes, element.location, "the 3D map %s is ignored", names[i]);
    }
    if (element_text(element, "wfield_type") && !element_says(element, "wfield_type", "NONE"))
        reader_note(&reader->notes, element.location,
                    "the weighting field (wfield_type) is ignored");
    for (const char **at = element.attributes; *at; at += 2)
        if (strcmp(at[1], "true") == 0 && fnmatch("*_enabled", *at, 0) == 0)
            reader_note(&reader->notes, element.location, "motion curves are ignored");
    return true;
}

static bool read_chaos(const XformReader *in, Error *error) {
    const char *text = element_text(in->element, "chaos");
    double values[ENTRY_MAP_LIMIT];
    const int count = text ? scan_numbers(scan_start(text, NULL), values, COUNT_OF(values)) : 0;
    bool is_valid = count >= 0;
    for (int i = 0; is_valid && i < count; i++) {
        is_valid = values[i] >= 0;
        if (!flame_add_factor(&in->reader->layer, in->xform, values[i], error))
            return false;
    }
    return is_valid || error_at(error, in->element.location,
                                "chaos=\"%.80s\" must be up to %d finite numbers, none negative",
                                text, ENTRY_MAP_LIMIT);
}

// flam3 bends the opacity of an xform, and the others take it as it is. To JWildfire, that of a
// final means nothing.
static bool read_opacity(FlameReader *reader, XmlElement element, bool is_final, double *opacity,
                         Error *error) {
    if (!element_numbers(element, "opacity", opacity, 1, error))
        return false;
    if (element_says(element, "plotmode", "off"))
        *opacity = 0;
    if (is_final && reader->writer == WRITER_JWILDFIRE)
        *opacity = 1;
    else if (!is_final && reader->writer != WRITER_FLAM3)
        *opacity = xform_opacity_for(*opacity);
    else if (!is_final && *opacity > 1)
        reader_note(&reader->notes, element.location, "an opacity above 1 is drawn as 1");
    return true;
}

// Makes the sources of `count` xforms that are about to be added, and returns the first.
static XformSource *add_sources(FlameReader *reader, int count, bool is_final, Location location,
                                Error *error) {
    const Flame *layer = &reader->layer;
    const int total = layer->count + layer->final_count, first = is_final ? total : layer->count;
    const int limit = is_final ? FLAME_FINALS_MAX : ENTRY_MAP_LIMIT;
    if ((is_final ? layer->final_count : layer->count) + count > limit) {
        error_set(error, STATUS_BAD_INPUT, location,
                  "the flame has more than the limit of %d %sxforms", limit,
                  is_final ? "final " : "");
        return NULL;
    }
    if (!memory_reserve(&reader->sources, &reader->source_capacity,
                        (size_t)total + (size_t)count + 1, sizeof(XformSource), error))
        return NULL;
    XformSource *added = &reader->sources[first];
    memmove(added + count, added, (size_t)(total - first) * sizeof *added);
    for (int i = 0; i < count; i++)
        added[i] = (XformSource){.location = location};
    return added;
}

bool flame_read_xform(FlameReader *reader, XmlElement element, bool is_final, Error *error) {
    Xform xform = {.opacity = 1};
    if (!read_affine(element, "coefs", &xform.affine, error) ||
        !read_affine(element, "post", &xform.post, error) ||
        !element_numbers(element, "weight", &xform.weight, 1, error) ||
        !read_opacity(reader, element, is_final, &xform.opacity, error))
        return false;
    if (xform.weight < 0)
        return error_at(error, element.location, "weight=\"%g\" must not be negative",
                        xform.weight);
    if (is_final && (xform.opacity <= 0 || element_says(element, "enabled", "0")))
        return true;
    XformReader in = {reader, element,
                      .source = add_sources(reader, 1, is_final, element.location, error)};
    if (!in.source)
        return false;
    flame_read_coloring(reader, element, is_final, &xform, in.source);
    in.xform = flame_add_xform(&reader->layer, &xform, is_final, error);
    return in.xform && read_variations(&in, error) && note_unhonoured(reader, element, error) &&
           (is_final || read_chaos(&in, error));
}

bool flame_read_symmetry(FlameReader *reader, XmlElement element, Error *error) {
    double kind = 0;
    if (!element_numbers(element, "kind", &kind, 1, error))
        return false;
    if (fabs(kind) > FLAME_SYMMETRY_MAX || kind != round(kind))
        return error_at(error, element.location,
                        "kind=\"%g\" must be a whole number from -%d to %d", kind,
                        FLAME_SYMMETRY_MAX, FLAME_SYMMETRY_MAX);
    if (kind == 0) {
        reader_note(&reader->notes, element.location, "a random symmetry (kind 0) is ignored");
        return true;
    }
    return add_sources(reader, (int)fabs(kind) - (kind > 0), false, element.location, error) &&
           flame_add_symmetry(&reader->layer, (int)kind, error);
}
