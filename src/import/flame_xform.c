// The attributes of an xform, among which every variation is one.
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame_variations.h"

const char *element_text(XmlElement element, const char *name) {
    for (const char **at = element.attributes; *at; at += 2)
        if (strcmp(*at, name) == 0)
            return at[1];
    return NULL;
}

bool element_numbers(XmlElement element, const char *name, double *values, int count,
                     Error *error) {
    const char *text = element_text(element, name);
    if (!text || scan_numbers(scan_start(text, NULL), values, count) == count)
        return true;
    return error_at(error, element.location, "%s=\"%.80s\" must be %d finite number%s%s", name,
                    text, count, count == 1 ? "" : "s",
                    strchr(text, ',') ? ", with a decimal point and no comma" : "");
}

static void set_variation(Xform *xform, const char *name) {
    if (!xform->variation[0])
        snprintf(xform->variation, sizeof xform->variation, "%s", name);
}

static bool read_numbered_variations(XmlElement element, double *linear, Xform *xform,
                                     Error *error) {
    double weights[FLAM3_VARIATION_COUNT] = {*linear}, number = 0;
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
    *linear = weights[0];
    for (int i = 1; i < COUNT_OF(weights); i++) {
        char name[VARIATION_NAME_SIZE];
        if (weights[i] != 0) {
            variation_numbered(i, name);
            set_variation(xform, name);
        }
    }
    return true;
}

static bool read_linear(const Flame *flame, XmlElement element, double *linear, Error *error) {
    if (!element_numbers(element, "linear", linear, 1, error))
        return false;
    for (const char **at = element.attributes; *at; at += 2) {
        double weight = 0;
        if (strncmp(*at, "linear", 6) == 0 && strcmp(*at, "linear") != 0 &&
            variation_judge(element, *at, flame->plugins) == ATTRIBUTE_LINEAR &&
            !element_numbers(element, *at, &weight, 1, error))
            return false;
        *linear += weight;
    }
    return true;
}

static bool is_set(const char *name, const char *value) {
    Scan text = scan_trimmed(scan_start(value, NULL));
    double weight;
    return scan_number(&text, &weight) ? weight != 0 || !scan_done(&text)
                                       : variation_is_known(name);
}

// An xform with no linear part must have some other variation, so there a doubtful name is one.
static bool read_variations(Flame *flame, XmlElement element, double *linear, Xform *xform,
                            Error *error) {
    if (!read_numbered_variations(element, linear, xform, error) ||
        !read_linear(flame, element, linear, error))
        return false;
    char name[VARIATION_NAME_SIZE], doubtful[VARIATION_NAME_SIZE] = "";
    for (const char **at = element.attributes; *at && !xform->variation[0]; at += 2) {
        if (!is_set(*at, at[1]))
            continue;
        const AttributeKind kind = variation_judge(element, *at, flame->plugins);
        variation_plain_name(*at, name);
        if (kind == ATTRIBUTE_VARIATION)
            set_variation(xform, name);
        else if (kind == ATTRIBUTE_UNKNOWN && *linear != 0)
            reader_note(&flame->notes, element.location, "the unknown attribute '%.40s' is ignored",
                        name);
        else if (kind == ATTRIBUTE_UNKNOWN && !doubtful[0])
            variation_plain_name(*at, doubtful);
    }
    set_variation(xform, doubtful);
    xform->is_blank = *linear == 0 && !xform->variation[0];
    return true;
}

// flam3 lists a matrix by columns.
static bool read_affine(XmlElement element, const char *name, Affine *affine, Error *error) {
    double c[6] = {1, 0, 0, 1, 0, 0};
    const bool ok = element_numbers(element, name, c, COUNT_OF(c), error);
    *affine = (Affine){c[0], c[2], c[1], c[3], c[4], c[5]};
    return ok;
}

// JWildfire's additions that move points in the plane.
static bool note_unhonoured(Flame *flame, XmlElement element, Error *error) {
    static const char *const names[] = {"yzCoefs", "zxCoefs", "yzPost", "zxPost"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        Affine m;
        if (!read_affine(element, names[i], &m, error))
            return false;
        if (m.a != 1 || m.b != 0 || m.c != 0 || m.d != 1 || m.e != 0 || m.f != 0)
            reader_note(&flame->notes, element.location, "the 3D map %s is ignored", names[i]);
    }
    const char *field = element_text(element, "wfield_type");
    if (field && strcmp(field, "NONE") != 0)
        reader_note(&flame->notes, element.location,
                    "the weighting field (wfield_type) is ignored");
    return true;
}

static bool read_chaos(XmlElement element, Xform *xform, Error *error) {
    const char *text = element_text(element, "chaos");
    if (!text)
        return true;
    double values[ENTRY_MAP_LIMIT];
    const int count = scan_numbers(scan_start(text, NULL), values, COUNT_OF(values));
    bool ok = count >= 0;
    for (int i = 0; i < count; i++)
        ok = ok && values[i] >= 0;
    if (!ok)
        return error_at(error, element.location,
                        "chaos=\"%.80s\" must be up to %d finite numbers, none negative", text,
                        ENTRY_MAP_LIMIT);
    xform->chaos = memory_alloc((size_t)count, sizeof *values, error);
    if (!xform->chaos)
        return false;
    memcpy(xform->chaos, values, (size_t)count * sizeof *values);
    xform->chaos_count = count;
    return true;
}

bool flame_read_xform(Flame *flame, XmlElement element, Xform *xform, Error *error) {
    *xform = (Xform){.opacity = 1, .location = element.location};
    Affine coefs, post;
    double linear = 0;
    if (!read_affine(element, "coefs", &coefs, error) ||
        !read_affine(element, "post", &post, error) ||
        !element_numbers(element, "weight", &xform->weight, 1, error) ||
        !element_numbers(element, "opacity", &xform->opacity, 1, error) ||
        !read_variations(flame, element, &linear, xform, error) ||
        !note_unhonoured(flame, element, error) || !read_chaos(element, xform, error))
        return false;
    if (xform->weight < 0)
        return error_at(error, element.location, "weight=\"%g\" must not be negative",
                        xform->weight);
    const char *plot_mode = element_text(element, "plotmode");
    if (plot_mode && strcmp(plot_mode, "off") == 0)
        xform->opacity = 0;
    const Affine variation = {linear, 0, 0, linear, 0, 0};
    xform->affine = affine_compose(post, affine_compose(variation, coefs));
    return true;
}
