#include "import/flame_variations.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>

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

// Their parameters, which some programs write whether or not the variation is in use.
static const char flam3_parameters[] =
    "blob_low blob_high blob_waves pdj_a pdj_b pdj_c pdj_d fan2_x fan2_y rings2_val "
    "perspective_angle perspective_dist julian_power julian_dist juliascope_power juliascope_dist "
    "radial_blur_angle pie_slices pie_rotation pie_thickness ngon_sides ngon_power ngon_circle "
    "ngon_corners curl_c1 curl_c2 rectangles_x rectangles_y disc2_rot disc2_twist super_shape_rnd "
    "super_shape_m super_shape_n1 super_shape_n2 super_shape_n3 super_shape_holes flower_petals "
    "flower_holes conic_eccentricity conic_holes parabola_height parabola_width bent2_x bent2_y "
    "bipolar_shift cell_size cpow_r cpow_i cpow_power curve_xamp curve_yamp curve_xlength "
    "curve_ylength escher_beta lazysusan_spin lazysusan_space lazysusan_twist lazysusan_x "
    "lazysusan_y modulus_x modulus_y oscilloscope_separation oscilloscope_frequency "
    "oscilloscope_amplitude oscilloscope_damping popcorn2_x popcorn2_y popcorn2_c separation_x "
    "separation_xinside separation_y separation_yinside split_xsize split_ysize splits_x splits_y "
    "stripes_space stripes_warp wedge_angle wedge_hole wedge_count wedge_swirl wedge_julia_angle "
    "wedge_julia_count wedge_julia_power wedge_julia_dist wedge_sph_angle wedge_sph_count "
    "wedge_sph_hole wedge_sph_swirl whorl_inside whorl_outside waves2_freqx waves2_scalex "
    "waves2_freqy waves2_scaley auger_sym auger_weight auger_freq auger_scale flux_spread "
    "mobius_re_? mobius_im_? oscope_*";

// Plug-ins whose names look like those of parameters.
static const char plugin_variations[] =
    "bi_linear blur_circle blur_heart blur_linear blur_pixelize blur_square blur_zoom "
    "cylinder_apo curl_sp mirror_x mirror_y mirror_z mobius_strip tile_hlp tile_log waves2_radial "
    "yin_yang *_wf *_3D";

// What other plug-ins start with, as do their parameters.
static const char plugin_prefixes[] = "pre_* post_* dc_*";

// What is read elsewhere, and what changes only colour, animation or depth.
static const char harmless[] =
    "var var1 coefs post weight chaos opacity plotmode enabled name color color_* symmetry "
    "var_color animate animate_* motion_* mod_* material material_* mirror_pre_post_* antialias_* "
    "wfield_* *Curve_* flatten pre_flatten post_flatten zscale ztranslate zblur zcone pre_zscale "
    "pre_ztranslate yzCoefs zxCoefs yzPost zxPost";

static const char linear[] = "linear linear3D";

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

void variation_numbered(int number, char name[VARIATION_NAME_SIZE]) {
    const char *list = flam3_variations;
    for (int i = 0; i <= number; i++)
        next_word(&list, name, VARIATION_NAME_SIZE);
}

bool variation_is_known(const char *name) {
    return is_among(name, flam3_variations) || is_among(name, plugin_variations);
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
// linear or flam3's own, all its parameters are known, and a name that is not one is in doubt.
static AttributeKind judge_by_stem(XmlElement xform, const char *attribute) {
    char stem[VARIATION_NAME_SIZE], name[VARIATION_NAME_SIZE];
    snprintf(stem, sizeof stem, "%s", attribute);
    for (char *cut; (cut = strrchr(stem, '_'));) {
        *cut = '\0';
        if (strcmp(stem, "post") == 0 || !element_text(xform, stem))
            continue;
        variation_plain_name(stem, name);
        const bool in_doubt = is_among(name, linear) ||
                              (is_among(name, flam3_variations) && !has_priority(xform, stem));
        return in_doubt ? ATTRIBUTE_UNKNOWN : ATTRIBUTE_INERT;
    }
    return !strchr(attribute, '_') || is_among(attribute, plugin_prefixes) ? ATTRIBUTE_VARIATION
                                                                           : ATTRIBUTE_UNKNOWN;
}

// There are hundreds of plug-in variations and no register of them, so most are judged by form.
AttributeKind variation_judge(XmlElement xform, const char *attribute, const char *plugins) {
    char name[VARIATION_NAME_SIZE];
    variation_plain_name(attribute, name);
    if (is_among(name, linear))
        return ATTRIBUTE_LINEAR;
    if (is_among(name, harmless))
        return ATTRIBUTE_INERT;
    if (variation_is_known(name) || (plugins && is_among(name, plugins)) ||
        has_priority(xform, attribute))
        return ATTRIBUTE_VARIATION;
    return is_among(name, flam3_parameters) ? ATTRIBUTE_INERT : judge_by_stem(xform, attribute);
}
