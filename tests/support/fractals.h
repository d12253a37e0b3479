// Seeded random fractals, for checking one method against another.
#ifndef SUPPORT_FRACTALS_H
#define SUPPORT_FRACTALS_H

#include "field/field.h"
#include "ifs/disc.h"
#include "support/check.h"

typedef enum { SHEARED, RECURRENT, OVERLAPPING, ZOOMED, FAMILY_COUNT } Family;

typedef struct {
    Fractal fractal;
    View view;
} Specimen;

static inline double draw_between(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*seed >> 11) / 9007199254740992.0;
}

static inline Affine draw_turn(uint64_t *seed) {
    const double angle = draw_between(seed, 0, 2 * M_PI);
    return (Affine){cos(angle), -sin(angle), sin(angle), cos(angle), 0, 0};
}

// Its singular values lie from `least` to 0.7, and it mirrors half the time.
static inline Affine draw_map(uint64_t *seed, double least) {
    Affine map = {.a = draw_between(seed, least, 0.7)};
    map.d = draw_between(seed, least, 0.7);
    map.d *= draw_between(seed, 0, 1) < 0.5 ? -1 : 1;
    map = affine_compose(draw_turn(seed), map);
    map = affine_compose(map, draw_turn(seed));
    map.e = draw_between(seed, -1, 1);
    map.f = draw_between(seed, -1, 1);
    return map;
}

// Map 0 may always follow itself, so its fixed point is in the attractor.
static inline void draw_graph(uint64_t *seed, System *system) {
    for (int map = 0; map < system->map_count; map++) {
        int members[8], count = 0;
        for (int i = 0; i < system->map_count; i++)
            if (map + i == 0 || draw_between(seed, 0, 1) < 0.6)
                members[count++] = i;
        Error error;
        system->maps[map].after = system_group(system, members, count, &error);
        assert_ok(system->maps[map].after >= 0, error);
    }
}

static inline void specimen_set_precision(Specimen *specimen, double precision) {
    Fractal *fractal = &specimen->fractal;
    fractal->contraction = system_contraction(&fractal->geometry.system);
    fractal->depth = log(precision) / log(fractal->contraction);
    fractal->ceiling = fractal->depth + 1;
}

// The caller releases `fractal.geometry.system`.
static inline Specimen specimen_draw(Family family, uint64_t seed) {
    Specimen specimen = {0};
    System *system = &specimen.fractal.geometry.system;
    Error error;
    seed = seed * 7919 + family;
    draw_between(&seed, 0, 1);
    assert_ok(system_init(system, (int)draw_between(&seed, 2, 6) + (family == OVERLAPPING), &error),
              error);
    for (int i = 0; i < system->map_count; i++)
        system->maps[i].affine = draw_map(&seed, family == OVERLAPPING ? 0.5 : 0.1);
    if (family == RECURRENT)
        draw_graph(&seed, system);
    Disc *disc = &specimen.fractal.disc;
    assert_true(disc_optimised(system, disc));
    specimen.view = (View){disc->center, 2 * disc->radius, draw_between(&seed, 0, 360)};
    disc->radius *= draw_between(&seed, 1.05, 4);
    if (family == ZOOMED) {
        for (int i = 0; i < 200; i++) {
            const Map *map = &system->maps[(int)draw_between(&seed, 0, system->map_count)];
            specimen.view.center = affine_apply(map->affine, specimen.view.center);
        }
        specimen.view.width *= pow(10, -draw_between(&seed, 2, 11));
    }
    specimen.fractal.label_count = system->map_count;
    specimen.fractal.address_length = 2;
    specimen_set_precision(&specimen, specimen.view.width / (250 * disc->radius));
    return specimen;
}

#endif
