#include "scene/framing_system.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "ifs/chaos.h"
#include "ifs/disc.h"

// Below this an inverse map is lost in rounding.
#define THICKNESS_MIN 1e-9

enum { EVEN_INSTANCES = 9 };

// Sets `*map` to one that calls for rewriting, or to -1. Refuses a system that has no picture.
static bool examine(const Sketch *sketch, int *map, Error *error) {
    const System *system = &sketch->system;
    bool bounded = true;
    Disc spread;
    *map = rewrite_culprit(system);
    if (*map >= 0 && !chaos_probe(system, &bounded, &spread, error))
        return false;
    if (bounded)
        return true;
    const Map *culprit = &system->maps[*map];
    const Location location =
        sketch->map_places ? sketch->map_places[*map] : sketch->system_location;
    *map = -1;
    return system_contraction(system) < 1 - 1e-13 ||
           error_at(error, location,
                    "the system has no bounded picture: map %d stretches by %.6g, and the other "
                    "maps do not make up for it",
                    culprit->label + 1, affine_stretch(culprit->affine));
}

bool adjuster_check(const Sketch *sketch, Error *error) {
    int map;
    return examine(sketch, &map, error);
}

static const Rewrite *find_rewrite(const Adjuster *adjuster, const System *system) {
    for (size_t i = 0; i < adjuster->count; i++)
        if (system_same_graph(&adjuster->adjustments[i].graph, system))
            return &adjuster->adjustments[i].rewrite;
    return NULL;
}

static void add_instance(const System **instances, int *count, const System *system) {
    for (int i = 0; i < *count; i++)
        if (instances[i] == system)
            return;
    if (*count < REWRITE_INSTANCES_MAX)
        instances[(*count)++] = system;
}

// Picks, among `kin`, those where some map is at its slowest, and a few spread evenly.
static int choose_instances(const System *const *kin, int kin_count, const System **instances) {
    int count = 0;
    for (int i = 0; i < EVEN_INSTANCES; i++)
        add_instance(instances, &count, kin[i * (kin_count - 1) / (EVEN_INSTANCES - 1)]);
    for (int map = 0; map < kin[0]->map_count; map++) {
        const System *slowest = kin[0];
        for (int i = 1; i < kin_count; i++)
            if (affine_stretch(kin[i]->maps[map].affine) >
                affine_stretch(slowest->maps[map].affine))
                slowest = kin[i];
        if (affine_stretch(slowest->maps[map].affine) > REWRITE_ROUNDED_ONE)
            add_instance(instances, &count, slowest);
    }
    return count;
}

static bool add_adjustment(Adjuster *adjuster, const Sample *samples, int count,
                           const System *system, Error *error) {
    const System **kin = memory_alloc((size_t)count, sizeof(const System *), error);
    bool ok = kin && memory_reserve(&adjuster->adjustments, &adjuster->capacity,
                                    adjuster->count + 1, sizeof(Adjustment), error);
    int kin_count = 0;
    for (int i = 0; ok && i < count; i++)
        if (!samples[i].repeats && system_same_graph(&samples[i].sketch.system, system))
            kin[kin_count++] = &samples[i].sketch.system;
    if (ok && kin_count > 0) {
        const System *instances[REWRITE_INSTANCES_MAX];
        Adjustment *adjustment = &adjuster->adjustments[adjuster->count++];
        *adjustment = (Adjustment){0};
        ok = system_copy(&adjustment->graph, system, error) &&
             rewrite_make(&adjustment->rewrite, instances,
                          choose_instances(kin, kin_count, instances), error);
    }
    free(kin);
    return ok;
}

static void note_rewrite(Adjuster *adjuster, const System *system, int index) {
    const Map *map = &system->maps[index];
    const Rewrite *rewrite = find_rewrite(adjuster, system);
    char reason[64] = "is a symmetry", loss[96] = "";
    if (!rewrite_is_symmetry(map->affine) || affine_stretch(map->affine) > 1.01)
        snprintf(reason, sizeof reason, "%s (it stretches by %.4g)",
                 affine_stretch(map->affine) < 1 - 1e-13 ? "barely contracts" : "does not contract",
                 affine_stretch(map->affine));
    if (rewrite->loss > 0)
        snprintf(loss, sizeof loss, ", leaving out the rarest (%.2g%% of a chaos game)",
                 100 * rewrite->loss);
    snprintf(adjuster->note, sizeof adjuster->note, "map %d %s, so the system is drawn as %d %s%s",
             map->label + 1, reason, rewrite->system.map_count,
             rewrite->system.map_count == 1 ? "map" : "compositions that contract", loss);
}

static const Map *flat_map(const Sketch *sketch) {
    for (int i = 0; i < sketch->system.map_count; i++) {
        const Affine map = sketch->system.maps[i].affine;
        if (fabs(affine_determinant(map)) <= sketch->thickness * affine_stretch(map))
            return &sketch->system.maps[i];
    }
    return NULL;
}

// A film that merely starts or ends at a flat map is not worth a line.
static void note_thickness(Adjuster *adjuster, const Sample *samples, int count) {
    const Map *flat = flat_map(&samples[0].sketch);
    if (flat && flat_map(&samples[count / 2].sketch))
        snprintf(adjuster->note, sizeof adjuster->note,
                 "map %d is flat, so it is given a thickness of %g", flat->label + 1,
                 fmax(samples[0].sketch.thickness, THICKNESS_MIN));
}

bool adjuster_init(Adjuster *adjuster, const Sample *samples, int count, Error *error) {
    note_thickness(adjuster, samples, count);
    double worst = 0;
    for (int i = 0; i < count; i++) {
        const System *system = &samples[i].sketch.system;
        int map = -1;
        if (!samples[i].repeats && !examine(&samples[i].sketch, &map, error)) {
            if (i > 0)
                error_append(error, " (at frame %.0f)", round(samples[i].frame));
            return false;
        }
        if (map < 0)
            continue;
        if (!find_rewrite(adjuster, system) &&
            !add_adjustment(adjuster, samples, count, system, error))
            return false;
        const double stretch = affine_stretch(system->maps[map].affine);
        if (stretch > worst)
            note_rewrite(adjuster, system, map);
        worst = fmax(worst, stretch);
    }
    return true;
}

void adjuster_release(Adjuster *adjuster) {
    for (size_t i = 0; i < adjuster->count; i++) {
        system_release(&adjuster->adjustments[i].graph);
        rewrite_release(&adjuster->adjustments[i].rewrite);
    }
    free(adjuster->adjustments);
    *adjuster = (Adjuster){0};
}

// A frame of a long film may need a rewrite that none of the samples did.
static bool contract(const Adjuster *adjuster, const Sketch *sketch, System *system, Error *error) {
    const System *given = &sketch->system;
    const Rewrite *shared = find_rewrite(adjuster, given);
    int map = -1;
    if (shared)
        return rewrite_apply(shared, given, system, error);
    if (!examine(sketch, &map, error))
        return false;
    if (map < 0) {
        const bool ok = system_copy(system, given, error);
        for (int i = 0; ok && i < system->map_count; i++)
            system->maps[i].steps = 1;
        return ok;
    }
    Rewrite own;
    const bool ok =
        rewrite_make(&own, &given, 1, error) && rewrite_apply(&own, given, system, error);
    rewrite_release(&own);
    return ok;
}

// About a point amid the attractor, so that each map's image stays where it is. A composition is
// small by rights, so its thickness is in proportion to its length. Returns the ratio of one step.
static double thicken(System *system, double thickness) {
    Disc ball = {0};
    disc_hart_defanti(system, &ball);
    double contraction = THICKNESS_MIN;
    for (int i = 0; i < system->map_count; i++) {
        Map *map = &system->maps[i];
        const double stretch = affine_stretch(map->affine);
        const double least = map->steps > 1 ? thickness * fmax(stretch, 1e-4) : thickness;
        map->affine = affine_thicken(map->affine, fmax(least, THICKNESS_MIN), ball.center);
        contraction = fmax(contraction, map->steps > 1 ? pow(stretch, 1 / map->steps)
                                                       : affine_stretch(map->affine));
    }
    return contraction;
}

bool adjuster_apply(const Adjuster *adjuster, const Sketch *sketch, System *system,
                    double *contraction, Error *error) {
    *system = (System){0};
    if (!contract(adjuster, sketch, system, error))
        return false;
    *contraction = thicken(system, sketch->thickness);
    if (!(system_contraction(system) < 1))
        return error_at(error, sketch->system_location, "with a thickness of %g, no map contracts",
                        sketch->thickness);
    if (sketch->steps_by_scale) {
        *contraction = system_contraction(system);
        for (int i = 0; i < system->map_count; i++)
            system->maps[i].steps = log(affine_stretch(system->maps[i].affine)) / log(*contraction);
    }
    return true;
}
