// The geometry that a scene asks for at one instant, before anything is derived.
#ifndef SCENE_SKETCH_H
#define SCENE_SKETCH_H

#include "ifs/fractal.h"

// A number that the scene leaves to `auto` is NAN.
typedef struct {
    FieldKind kind;
    bool is_julia;
    Point julia;
    System system; // as the scene gives it: maps may be singular, and need not contract
    Disc disc;
    double precision, thickness;
    double passes;       // INFINITY without a limit
    bool steps_by_scale; // `steps: scale`
    int address_length;  // 0 for auto
    View view;
    bool fit_each_frame; // `fit: frame`

    // For messages. `map_places` is borrowed; it has one per map, or is NULL.
    Location system_location, radius_place, address_place;
    const Location *map_places;
} Sketch;

#endif
