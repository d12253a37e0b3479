#include "ifs/bounds.h"

#include "base/memory.h"
#include "ifs/disc.h"
#include "ifs/extent.h"
#include "ifs/seeds.h"

static SpaceMap space_compose(const SpaceMap *outer, const SpaceMap *inner) {
    SpaceMap result = {0};
    for (int i = 0; i < 3; i++) {
        result.shift[i] = outer->shift[i];
        for (int k = 0; k < 3; k++) {
            result.shift[i] += outer->matrix[i][k] * inner->shift[k];
            for (int j = 0; j < 3; j++)
                result.matrix[i][j] += outer->matrix[i][k] * inner->matrix[k][j];
        }
    }
    return result;
}

// Squares the map until it is constant, with its fixed point for `shift`. False if it never is.
static bool space_power_limit(SpaceMap *map) {
    for (int i = 0; i < 48; i++) {
        double size = 0;
        for (int k = 0; k < 9; k++)
            size += fabs(map->matrix[k / 3][k % 3]);
        if (size < 1e-17)
            return true;
        *map = space_compose(map, map);
    }
    return false;
}

// The composition along the choices from `from` to `to`, of at least one map.
static SpaceMap follow(const ExtentParams *params, const int *choices, int from, int to) {
    SpaceMap word = params->maps[choices[from]];
    while ((from = params->graph->maps[choices[from]].after) != to)
        word = space_compose(&word, &params->maps[choices[from]]);
    return word;
}

#define NO_BOX "no box can be found, since the maps do not contract"

static bool seed_group(const ExtentParams *params, const int *choices, int group, Extent *extent) {
    const Disc disc = params->disc;
    const double center[3] = {disc.center.x, disc.center.y, 0};
    extent->empty = choices[group] < 0;
    for (int side = 0; side < SIDES_MAX; side++) {
        extent->inner[side] = -INFINITY;
        extent->outer[side] = disc.radius + (side % 2 ? -1 : 1) * center[side / 2];
    }
    if (extent->empty)
        return true;
    const int cycle = seeds_cycle(params->graph, choices, group);
    SpaceMap loop = follow(params, choices, cycle, cycle);
    if (!space_power_limit(&loop))
        return false;
    const SpaceMap path = follow(params, choices, group, cycle);
    extent_include(extent, params->axes, space_compose(&path, &loop).shift);
    return true;
}

// A map that may follow itself has its fixed point in the attractor, often at an extreme.
static void seed_fixed_points(const ExtentParams *params, Extent *extents) {
    for (int g = 0; g < params->graph->group_count; g++) {
        const Group *group = &params->graph->groups[g];
        for (int i = 0; i < group->count; i++) {
            if (params->graph->maps[group->members[i]].after != g)
                continue;
            SpaceMap map = params->maps[group->members[i]];
            if (space_power_limit(&map))
                extent_include(&extents[g], params->axes, map.shift);
        }
    }
}

// One extent per group, or NULL.
static Extent *measure(const ExtentParams *params, Error *error) {
    const int groups = params->graph->group_count;
    Extent *extents = memory_alloc((size_t)groups, sizeof *extents, error);
    int *choices = seeds_choose(params->graph, error);
    bool ok = extents && choices;
    for (int g = 0; ok && g < groups; g++)
        ok = seed_group(params, choices, g, &extents[g]) || error_input(error, NO_BOX);
    if (ok)
        seed_fixed_points(params, extents);
    ok = ok && extent_refine(params, extents, error);
    for (int g = 0; ok && g < groups; g++)
        for (int side = 0; ok && side < 2 * params->axes; side++)
            ok = extents[g].empty || isfinite(extents[g].outer[side]) || error_input(error, NO_BOX);
    free(choices);
    if (ok)
        return extents;
    free(extents);
    return NULL;
}

// A very slow map makes every disc huge but the one about its own fixed point.
static Disc quick_disc(const System *system) {
    Disc disc = {.radius = INFINITY};
    if (!disc_hart_defanti(system, &disc))
        return disc;
    const double slowest = system_contraction(system);
    for (int i = 0; i < system->map_count; i++) {
        if (affine_stretch(system->maps[i].affine) < slowest)
            continue;
        const Point center = affine_fixed_point(system->maps[i].affine);
        const double radius = disc_radius(system, center);
        return radius < disc.radius ? (Disc){center, radius} : disc;
    }
    return disc;
}

// Rounding can leave `outer` a hair short of a known point.
static double side_of(const Extent *extent, int side) {
    const double reach = fmax(extent->outer[side], extent->inner[side]);
    return side % 2 ? 0 - reach : reach;
}

static Box box_of(const Extent *extent) {
    if (extent->empty)
        return BOX_EMPTY;
    return (Box){side_of(extent, 1), side_of(extent, 0), side_of(extent, 3), side_of(extent, 2)};
}

// Fills one box per group, or just one for the group that is shown.
static bool measure_plane(const System *system, double tolerance, bool shown_only, Box *boxes,
                          Error *error) {
    SpaceMap *maps = memory_alloc((size_t)system->map_count, sizeof *maps, error);
    if (!maps)
        return false;
    for (int i = 0; i < system->map_count; i++) {
        const Affine m = system->maps[i].affine;
        maps[i] = (SpaceMap){{{m.a, m.b, 0}, {m.c, m.d, 0}, {0, 0, 0}}, {m.e, m.f, 0}};
    }
    Extent *extents =
        measure(&(ExtentParams){system, maps, 2, quick_disc(system), tolerance, shown_only}, error);
    const bool ok = extents != NULL;
    for (int i = 0; ok && i < (shown_only ? 1 : system->group_count); i++)
        boxes[i] = box_of(&extents[shown_only ? system->shown : i]);
    free(extents);
    free(maps);
    return ok;
}

bool bounds_boxes(const System *system, double tolerance, Box *boxes, Error *error) {
    return measure_plane(system, tolerance, false, boxes, error);
}

bool bounds_box(const System *system, double tolerance, Box *box, Error *error) {
    return measure_plane(system, tolerance, true, box, error);
}

bool bounds_space_box(const SpaceMap *maps, int count, double tolerance, SpaceBox *box,
                      Error *error) {
    System graph;
    Extent *extent = NULL;
    if (system_init(&graph, count, error)) {
        // The graph's own maps tell seeds_choose() which of these contracts most.
        for (int i = 0; i < count; i++)
            for (int k = 0; k < 9; k++)
                graph.maps[i].affine.a += fabs(maps[i].matrix[k / 3][k % 3]);
        extent =
            measure(&(ExtentParams){&graph, maps, 3, {.radius = INFINITY}, tolerance, true}, error);
    }
    system_release(&graph);
    if (!extent)
        return false;
    for (int k = 0; k < 3; k++) {
        box->low[k] = side_of(extent, 2 * k + 1);
        box->high[k] = side_of(extent, 2 * k);
    }
    free(extent);
    return true;
}
