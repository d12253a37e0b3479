// The geometry that a scene asks for at one instant, before anything is derived.
#ifndef SCENE_GEOMETRY_SPEC_H
#define SCENE_GEOMETRY_SPEC_H

#include "ifs/fractal.h"

// A number that the scene leaves to `auto` is NAN.
typedef struct {
    FieldKind field;
    Geometry geometry; // as the scene gives it: maps may be singular, and need not contract
    Disc disc;
    double precision, thickness;
    double passes;       // INFINITY without a limit
    bool steps_by_scale; // `steps: scale`
    int address_length;  // 0 for auto
    View view;
    bool fit_each_frame; // `fit: frame`

    // For messages. `map_locations` is borrowed; it has one per map, or is NULL.
    Location system_location, radius_location, address_location;
    const Location *map_locations;
} GeometrySpec;

static inline Location spec_map_location(const GeometrySpec *spec, int map) {
    return spec->map_locations ? spec->map_locations[map] : spec->system_location;
}

#endif
