#include "scene/framing_system.h"

#include <stdio.h>

#include "ifs/disc.h"

// Below this an inverse map is lost in rounding.
#define THICKNESS_MIN 1e-9

static int first_flat_map(const Sketch *sketch) {
    for (int i = 0; i < sketch->system.map_count; i++) {
        const Affine map = sketch->system.maps[i].affine;
        if (fabs(affine_determinant(map)) <= sketch->thickness * affine_stretch(map))
            return i;
    }
    return -1;
}

bool adjuster_init(Adjuster *adjuster, const Sample *samples, int count, Error *error) {
    (void)error;
    *adjuster = (Adjuster){0};
    const int flat = first_flat_map(&samples[0].sketch);
    if (flat >= 0 && first_flat_map(&samples[count / 2].sketch) >= 0)
        snprintf(adjuster->note, sizeof adjuster->note,
                 "map %d is flat, and was given a thickness of %g", flat + 1,
                 samples[0].sketch.thickness);
    return true;
}

void adjuster_release(Adjuster *adjuster) {
    *adjuster = (Adjuster){0};
}

// About a point amid the attractor, so that each map's image stays where it is.
static void thicken(System *system, double thickness) {
    Disc ball = {0};
    disc_hart_defanti(system, &ball);
    for (int i = 0; i < system->map_count; i++)
        system->maps[i].affine =
            affine_thicken(system->maps[i].affine, fmax(thickness, THICKNESS_MIN), ball.center);
}

bool adjuster_apply(const Adjuster *adjuster, const Sketch *sketch, System *system,
                    double *contraction, Error *error) {
    (void)adjuster;
    if (!system_copy(system, &sketch->system, error))
        return false;
    thicken(system, sketch->thickness);
    *contraction = system_contraction(system);
    for (int i = 0; i < system->map_count; i++) {
        const double stretch = affine_stretch(system->maps[i].affine);
        if (!(stretch < 1))
            return error_at(error,
                            sketch->map_places ? sketch->map_places[i] : sketch->system_place,
                            "map %d does not contract: it stretches by %g", i + 1, stretch);
        system->maps[i].steps = sketch->steps_by_scale ? log(stretch) / log(*contraction) : 1;
    }
    return true;
}
