// The attributes of an xform, among which every variation is one.
#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "import/flame.h"

// flam3's own variations, in the order by which `var` and `var1` number them.
static const char flam3_variations[] =
    "linear sinusoidal spherical swirl horseshoe polar handkerchief heart disc spiral hyperbolic "
    "diamond ex julia bent waves fisheye popcorn exponential power cosine rings fan blob pdj fan2 "
    "rings2 eyefish bubble cylinder perspective noise julian juliascope blur gaussian_blur "
    "radial_blur pie ngon curl rectangles arch tangent square rays blade secant2 twintrian cross "
    "disc2 super_shape flower conic parabola bent2 bipolar boarders butterfly cell cpow curve "
    "edisc elliptic escher foci lazysusan loonie pre_blur modulus oscilloscope polar2 popcorn2 "
    "scry separation split splits stripes wedge wedge_julia wedge_sph whorl waves2 exp log sin cos "
    "tan sec csc cot sinh cosh tanh sech csch coth auger flux mobius";
enum { FLAM3_VARIATION_COUNT = 99 };

// Patterns for what is read elsewhere, and for what changes only colour, animation or depth.
static const char harmless[] =
    "linear linear3D var var1 coefs post weight chaos opacity plotmode enabled name color color_* "
    "symmetry var_color animate animate_* motion_* oscope_* mod_* material material_* mirror_* "
    "antialias_* wfield_* *Curve_* flatten pre_flatten post_flatten zscale ztranslate zblur zcone "
    "pre_zscale pre_ztranslate yzCoefs zxCoefs yzPost zxPost";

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

static bool next_word(const char **list, char *word, size_t size) {
    *list += strspn(*list, " ");
    const size_t length = strcspn(*list, " ");
    snprintf(word, size, "%.*s", (int)length, *list);
    *list += length;
    return length > 0;
}

static bool is_among(const char *name, const char *patterns) {
    for (char pattern[64]; next_word(&patterns, pattern, sizeof pattern);)
        if (strchr(pattern, '*') ? fnmatch(pattern, name, 0) == 0 : strcmp(pattern, name) == 0)
            return true;
    return false;
}

// A variation's parameters are called VARIATION_SOMETHING, and do nothing by themselves.
static bool is_parameter(XmlElement element, const char *name) {
    char stem[64];
    snprintf(stem, sizeof stem, "%s", name);
    for (char *cut; (cut = strrchr(stem, '_'));) {
        *cut = '\0';
        if (strcmp(stem, "post") != 0 &&
            (is_among(stem, flam3_variations) || element_text(element, stem)))
            return true;
    }
    return false;
}

static void set_variation(Xform *xform, const char *name) {
    if (!xform->variation[0])
        snprintf(xform->variation, sizeof xform->variation, "%s", name);
}

// There are hundreds of plug-in variations and no register of them, so an unknown attribute is
// judged by the form of its name. An xform with no linear part must have some other variation.
static void judge_attribute(Flame *flame, XmlElement element, const char *name, bool has_linear,
                            Xform *xform) {
    if (is_among(name, harmless))
        return;
    const bool is_listed =
        is_among(name, flam3_variations) || (flame->plugins && is_among(name, flame->plugins));
    if (!is_listed && is_parameter(element, name))
        return;
    if (is_listed || !has_linear || !strchr(name, '_') || is_among(name, "pre_* post_* dc_* *_wf"))
        set_variation(xform, name);
    else
        reader_note(&flame->notes, element.location, "the unknown attribute '%.40s' is ignored",
                    name);
}

static void set_numbered_variation(Xform *xform, int number) {
    const char *list = flam3_variations;
    char name[sizeof xform->variation] = "";
    for (int i = 0; i <= number; i++)
        next_word(&list, name, sizeof name);
    set_variation(xform, name);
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
    for (int i = 1; i < COUNT_OF(weights); i++)
        if (weights[i] != 0)
            set_numbered_variation(xform, i);
    return true;
}

static bool read_variations(Flame *flame, XmlElement element, double *linear, Xform *xform,
                            Error *error) {
    double linear_3d = 0;
    if (!read_numbered_variations(element, linear, xform, error) ||
        !element_numbers(element, "linear", linear, 1, error) ||
        !element_numbers(element, "linear3D", &linear_3d, 1, error))
        return false;
    *linear += linear_3d;
    for (const char **at = element.attributes; *at && !xform->variation[0]; at += 2) {
        Scan text = scan_trimmed(scan_start(at[1], NULL));
        double weight;
        if (scan_number(&text, &weight) ? weight != 0 || !scan_done(&text)
                                        : is_among(*at, flam3_variations))
            judge_attribute(flame, element, *at, *linear != 0, xform);
    }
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
