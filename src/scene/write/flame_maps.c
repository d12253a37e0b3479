#include "scene/write/flame_maps.h"

#include "base/text/quote.h"

void write_number(Buffer *scene, const char *before, double number) {
    buffer_printf(scene, "%s", before);
    json_number(scene, number + 0.0);
}

void write_affine(Buffer *scene, const char *before, Affine affine) {
    const double numbers[] = {affine.a, affine.b, affine.c, affine.d, affine.e, affine.f};
    buffer_printf(scene, "%s", before);
    for (int i = 0; i < 6; i++)
        write_number(scene, i ? ", " : "[", numbers[i]);
    buffer_printf(scene, "]");
}

void write_color(Buffer *scene, const char *before, Color color) {
    buffer_printf(scene, "%s'#%02lx%02lx%02lx", before, lroundf(color.red * 255),
                  lroundf(color.green * 255), lroundf(color.blue * 255));
    if (lroundf(color.alpha * 255) < 255)
        buffer_printf(scene, "%02lx", lroundf(color.alpha * 255));
    buffer_printf(scene, "'");
}

static bool write_variations(Buffer *scene, const Flame *flame, const Xform *xform,
                             Location location, Error *error) {
    const Variation *variations = flame_variations(flame, xform);
    buffer_printf(scene, "\n      variations: {%s", xform->variations.count ? "" : "linear: 0");
    for (int i = 0; i < xform->variations.count; i++) {
        const Variation *own = &variations[i];
        char name[VARIATION_NAME_SIZE];
        variation_name(own, name);
        for (int k = 0; k < i; k++)
            if (variation_same_kind(&variations[k], own))
                return error_at(error, location,
                                "this xform has '%s' twice, which a scene cannot write out; import "
                                "the flame with system.file instead",
                                name);
        buffer_printf(scene, "%s%s", i ? ", " : "", name);
        write_number(scene, ": ", own->weight);
        for (int k = 0; k < variation_param_count(own->kind); k++) {
            buffer_printf(scene, ", %s_%s", name, variation_kind(own->kind)->params[k].name);
            write_number(scene, ": ", own->params[k]);
        }
    }
    buffer_printf(scene, "}");
    return true;
}

static void write_chances(Buffer *scene, const Flame *flame, int index) {
    const Xform *xform = &flame->xforms[index];
    write_number(scene, "\n      weight: ", xform->weight);
    int length = xform->xaos.count < flame->count ? xform->xaos.count : flame->count;
    while (length > 0 && flame_xaos(flame, index, length - 1) == 1)
        length--;
    for (int to = 0; to < length; to++)
        write_number(scene, to ? ", " : "\n      xaos: [", flame_xaos(flame, index, to));
    buffer_printf(scene, "%s%s", length ? "]" : "",
                  xform->spin == 0 ? "\n      animate: false" : "");
}

static void write_tint(Buffer *scene, const Xform *xform) {
    const Color tint = xform->tint;
    if (tint.alpha > 0)
        write_color(scene, "\n      tint: ",
                    (Color){tint.red / tint.alpha, tint.green / tint.alpha, tint.blue / tint.alpha,
                            (float)(tint.alpha / (1 - xform->tint_kept))});
    write_number(scene, "\n      tint_speed: ", 1 - xform->tint_kept);
}

bool write_flame_maps(Buffer *scene, const Flame *flame, const Location *locations, Error *error) {
    for (int i = 0; i < flame->count + flame->final_count; i++) {
        const Xform *xform = &flame->xforms[i];
        buffer_printf(scene, "%s", i == flame->count ? "  final:\n" : "");
        write_affine(scene, "    - matrix: ", xform->affine);
        if (!write_variations(scene, flame, xform, locations ? locations[i] : NO_LOCATION, error))
            return false;
        if (!affine_is_identity(xform->post))
            write_affine(scene, "\n      post: ", xform->post);
        write_number(scene, "\n      color: ", xform->color);
        write_number(scene, "\n      color_speed: ", xform->color_speed);
        if (flame_has_tints(flame))
            write_tint(scene, xform);
        if (xform->opacity != 1)
            write_number(scene, "\n      opacity: ", fmax(xform->opacity, 0));
        if (i < flame->count)
            write_chances(scene, flame, i);
        buffer_printf(scene, "\n");
    }
    return true;
}
