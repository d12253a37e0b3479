// How an xform colours its points.
#include <string.h>

#include "base/memory.h"
#include "import/flame/flame.h"

// JWildfire's points carry a colour beside their place in the palette. DIFFUSION takes it from
// there, NONE leaves both, and a target draws it towards a colour of the xform's own.
static void read_color_type(FlameReader *reader, XmlElement element, bool is_final, Xform *xform,
                            XformSource *source) {
    const char *type = element_text(element, "color_type");
    if (!type || strcmp(type, "UNSET") == 0)
        type = is_final && reader->writer == WRITER_JWILDFIRE ? "NONE" : "DIFFUSION";
    const float share = color_level(xform->color_speed);
    if (strcmp(type, "NONE") == 0) {
        xform->color_speed = 0;
        xform->tint_kept = 1;
    } else if (strcmp(type, "TARGET") == 0) {
        double rgb[3] = {0, 0, 0};
        element_setting(element, "targetcolor", rgb, 3, &reader->notes);
        xform_set_tint(xform,
                       (Color){color_level(rgb[0]), color_level(rgb[1]), color_level(rgb[2]), 1},
                       share);
        xform->color_speed = 0;
    } else if (strcmp(type, "TARGETG") == 0) {
        source->targets_palette = true;
    } else if (strcmp(type, "DIFFUSION") != 0) {
        reader_note(&reader->notes, element.location, "color_type=\"%.40s\" is drawn as DIFFUSION",
                    type);
    }
}

// `symmetry` is the older word for both the speed and whether it spins.
void flame_read_coloring(FlameReader *reader, XmlElement element, bool is_final, Xform *xform,
                         XformSource *source) {
    static const char *const changes[] = {"mod_gamma", "mod_contrast", "mod_saturation", "mod_hue"};
    double symmetry = 0;
    element_setting(element, "symmetry", &symmetry, 1, &reader->notes);
    double animate = symmetry <= 0;
    xform->color = (reader->layer.count + reader->layer.final_count) % 2;
    xform->color_speed = (1 - symmetry) / 2;
    element_setting(element, "color", &xform->color, 1, &reader->notes);
    element_setting(element, "color_speed", &xform->color_speed, 1, &reader->notes);
    element_setting(element, "animate", &animate, 1, &reader->notes);
    xform->spin = animate != 0;
    read_color_type(reader, element, is_final, xform, source);
    for (int i = 0; i < COUNT_OF(changes); i++) {
        double amount = 0;
        element_setting(element, changes[i], &amount, 1, &reader->notes);
        if (amount != 0)
            reader_note(&reader->notes, element.location, "%s is ignored", changes[i]);
    }
}
