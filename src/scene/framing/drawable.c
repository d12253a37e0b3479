#include "scene/framing/drawable.h"

#include <stdio.h>

#include "base/memory.h"
#include "ifs/chaos.h"
#include "ifs/disc.h"
#include "ifs/rewrite/tuning.h"
#include "scene/framing/tuning.h"

// Rewriting would take a map that barely moves for the identity, and drop it. A chaos game agrees,
// so that is right for a system with weights. In any other, the map's powers are most of the
// picture, and if its ratio is lost in rounding, nothing says where they go. It may even have
// become the identity itself, while the maps that share the picture with it have become points.
static int find_lost_map(const System *system, Disc spread) {
    int found = -1, points = 0;
    for (int i = 0; i < system->map_count; i++) {
        const Affine m = system->maps[i].affine;
        const double change = affine_stretch((Affine){m.a - 1, m.b, m.c, m.d - 1, 0, 0});
        const double shift = point_distance(affine_apply(m, spread.center), spread.center);
        points += affine_stretch(m) < THICKNESS_MIN;
        if (fabs(affine_stretch(m) - 1) <= RATIO_ROUNDING && change <= SAMENESS &&
            shift <= SAMENESS * spread.radius) {
            if (change > RATIO_ROUNDING)
                return i;
            found = i;
        }
    }
    return points > 0 && points == system->map_count - 1 ? found : -1;
}

// Compositions cannot follow a very slow map's powers to their end, and would cut them short.
static int find_slow_map(const System *system) {
    for (int i = 0; i < system->map_count; i++) {
        const double gap = 1 - affine_stretch(system->maps[i].affine);
        if (system->maps[i].is_exact && gap > RATIO_ROUNDING && gap < SLOW_GAP)
            return i;
    }
    return -1;
}

static bool check_rewritable(const GeometrySpec *spec, int worst, Disc spread, Error *error) {
    const System *system = &spec->geometry.system;
    const int lost = find_lost_map(system, spread), slow = find_slow_map(system);
    if (lost >= 0)
        return error_at(error, spec_map_location(spec, lost),
                        "map %d is all but the identity: its ratio is within %g of 1, which is too "
                        "near for the arithmetic to tell where its powers go. Make it shrink by "
                        "more than that",
                        system->maps[lost].label + 1, RATIO_ROUNDING);
    return slow < 0 ||
           error_at(error, spec_map_location(spec, slow),
                    "map %d shrinks only by %.15g, which cannot be drawn beside map %d, which does "
                    "not contract. Keep its ratio under 0.999",
                    system->maps[slow].label + 1, affine_stretch(system->maps[slow].affine),
                    system->maps[worst].label + 1);
}

bool drawable_check(const GeometrySpec *spec, int *map, Error *error) {
    const System *system = &spec->geometry.system;
    bool bounded = true;
    Disc spread;
    *map = rewrite_worst_map(system);
    if (*map >= 0 && !chaos_probe(system, &bounded, &spread, error))
        return false;
    if (*map >= 0 && bounded && !system_has_weights(system) &&
        !check_rewritable(spec, *map, spread, error))
        return false;
    if (bounded || system_contraction(system) < 1 - RATIO_ROUNDING) {
        *map = bounded ? *map : -1;
        return true;
    }
    return error_at(error, spec_map_location(spec, *map),
                    "the system has no bounded picture: map %d stretches by %.6g, and the other "
                    "maps do not make up for it",
                    system->maps[*map].label + 1, affine_stretch(system->maps[*map].affine));
}

static const Rewrite *find_rewrite(const DrawablePlan *plan, const System *system) {
    for (size_t i = 0; i < plan->count; i++)
        if (system_same_graph(&plan->rewrites[i].source, system))
            return &plan->rewrites[i];
    return NULL;
}

static bool add_rewrite(DrawablePlan *plan, const FrameSample *samples, int count,
                        const System *system, Error *error) {
    const System **similar = memory_alloc((size_t)count, sizeof(const System *), error);
    bool ok = similar && memory_reserve(&plan->rewrites, &plan->capacity, plan->count + 1,
                                        sizeof(Rewrite), error);
    int similar_count = 0;
    for (int i = 0; ok && i < count; i++)
        if (!samples[i].repeats && system_same_graph(&samples[i].spec.geometry.system, system))
            similar[similar_count++] = &samples[i].spec.geometry.system;
    ok = ok && rewrite_make(&plan->rewrites[plan->count++], similar, similar_count, error);
    free(similar);
    return ok;
}

static void note_rewrite(DrawablePlan *plan, const System *system, int index) {
    const Map *map = &system->maps[index];
    const Rewrite *rewrite = find_rewrite(plan, system);
    char reason[64] = "is a symmetry", loss[96] = "";
    if (!rewrite_is_symmetry(map->affine) || affine_stretch(map->affine) > 1.01)
        snprintf(reason, sizeof reason, "%s (it stretches by %.4g)",
                 affine_stretch(map->affine) < 1 - RATIO_ROUNDING ? "barely contracts"
                                                                  : "does not contract",
                 affine_stretch(map->affine));
    if (rewrite->loss > 0)
        snprintf(loss, sizeof loss, ", leaving out the rarest (%.2g%% of a chaos game)",
                 100 * rewrite->loss);
    snprintf(plan->note, sizeof plan->note, "map %d %s, so the system is drawn as %d %s%s",
             map->label + 1, reason, rewrite->system.map_count,
             rewrite->system.map_count == 1 ? "map" : "compositions that contract", loss);
}

// The copies that a very slow map makes of a piece have the area of the piece, over its gap to 1.
// So a small piece may be all that the picture has room for, and is enlarged the less.
static double thickness_of(double stretch, double thickness, double slowest) {
    if (stretch >= thickness || slowest >= 1)
        return thickness;
    const double room = sqrt(fmin((1 - slowest) / SLOW_GAP, 1));
    return fmax(room * thickness, stretch * stretch / thickness);
}

static const Map *flat_map(const GeometrySpec *spec) {
    const double slowest = system_contraction(&spec->geometry.system);
    for (int i = 0; i < spec->geometry.system.map_count; i++) {
        const Affine map = spec->geometry.system.maps[i].affine;
        const double stretch = affine_stretch(map);
        if (fabs(affine_determinant(map)) <=
            thickness_of(stretch, spec->thickness, slowest) * stretch)
            return &spec->geometry.system.maps[i];
    }
    return NULL;
}

// A film that merely starts or ends at a flat map is not worth a line.
static void note_thickness(DrawablePlan *plan, const FrameSample *samples, int count) {
    const Map *flat = flat_map(&samples[0].spec);
    if (flat && flat_map(&samples[count / 2].spec))
        snprintf(plan->note, sizeof plan->note, "map %d is flat, so it is given a thickness of %g",
                 flat->label + 1, fmax(samples[0].spec.thickness, THICKNESS_MIN));
}

static bool append_frame(const FrameSample *sample, Error *error) {
    if (sample->frame > 0)
        error_append(error, " (at frame %.0f)", round(sample->frame));
    return false;
}

bool drawable_plan_init(DrawablePlan *plan, FrameSample *samples, int count, Error *error) {
    switch (samples->spec.geometry.kind) {
    case GEOMETRY_JULIA:
        return true;
    case GEOMETRY_IFS:
        break;
    }
    note_thickness(plan, samples, count);
    double worst = 0;
    for (int i = 0; i < count; i++) {
        const System *system = &samples[i].spec.geometry.system;
        int map = -1;
        if (!samples[i].repeats && !drawable_check(&samples[i].spec, &map, error))
            return append_frame(&samples[i], error);
        if (map < 0)
            continue;
        if (!find_rewrite(plan, system) && !add_rewrite(plan, samples, count, system, error))
            return false;
        const double stretch = affine_stretch(system->maps[map].affine);
        if (stretch > worst)
            note_rewrite(plan, system, map);
        worst = fmax(worst, stretch);
    }
    for (int i = 0; i < count; i++) {
        double contraction;
        if (samples[i].repeats)
            samples[i].system = samples[i - 1].system;
        else if (!drawable_system(plan, &samples[i].spec, &samples[i].system, &contraction, error))
            return append_frame(&samples[i], error);
    }
    return true;
}

void drawable_plan_release(DrawablePlan *plan) {
    for (size_t i = 0; i < plan->count; i++)
        rewrite_release(&plan->rewrites[i]);
    free(plan->rewrites);
    *plan = (DrawablePlan){0};
}

// A frame of a long film may need a rewrite that none of the samples did.
static bool contract(const DrawablePlan *plan, const GeometrySpec *spec, System *system,
                     Error *error) {
    const System *given = &spec->geometry.system;
    const Rewrite *shared = find_rewrite(plan, given);
    int map = -1;
    if (shared)
        return rewrite_apply(shared, given, system, error);
    if (!drawable_check(spec, &map, error))
        return false;
    return map >= 0 ? rewrite_system(given, system, error) : system_copy(system, given, error);
}

// About a point amid the attractor, so that each map's image stays where it is. A composition is
// small by rights, so its thickness is in proportion to its length. Returns the ratio of one step.
static double thicken(System *system, double thickness) {
    Disc ball = {0};
    disc_hart_defanti(system, &ball);
    const double slowest = system_contraction(system);
    double contraction = THICKNESS_MIN;
    for (int i = 0; i < system->map_count; i++) {
        Map *map = &system->maps[i];
        const double stretch = affine_stretch(map->affine);
        const double least = map->steps > 1 ? thickness * fmax(stretch, COMPOSITION_SIZE_MIN)
                                            : thickness_of(stretch, thickness, slowest);
        map->affine = affine_thicken(map->affine, fmax(least, THICKNESS_MIN), ball.center);
        contraction = fmax(contraction, map->steps > 1 ? pow(stretch, 1 / map->steps)
                                                       : affine_stretch(map->affine));
    }
    return contraction;
}

bool drawable_system(const DrawablePlan *plan, const GeometrySpec *spec, System *system,
                     double *contraction, Error *error) {
    *system = (System){0};
    if (!contract(plan, spec, system, error))
        return false;
    *contraction = thicken(system, spec->thickness);
    if (!(system_contraction(system) < 1))
        return error_at(error, spec->system_location, "with a thickness of %g, no map contracts",
                        spec->thickness);
    if (spec->steps_by_scale) {
        *contraction = system_contraction(system);
        for (int i = 0; i < system->map_count; i++)
            system->maps[i].steps = log(affine_stretch(system->maps[i].affine)) / log(*contraction);
    }
    return true;
}
