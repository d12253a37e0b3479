// All that decides a field, in the form that the methods rely on.
#ifndef IFS_FRACTAL_H
#define IFS_FRACTAL_H

#include "ifs/system.h"

typedef enum {
    FIELD_ESCAPE,   // min(E, ceiling)
    FIELD_LEVELS,   // discrete escape time: min(E, ceiling), rounded up
    FIELD_INDEX,    // the labels of the longest path's first maps, as digits in base `label_count`;
                    // of paths that reach the ceiling, the lowest
    FIELD_DISTANCE, // to the attractor, in scene units
    FIELD_DENSITY,  // the share of the invariant measure; it is drawn from a Flame, not a Fractal
} FieldKind;

typedef enum { GEOMETRY_IFS, GEOMETRY_JULIA } GeometryKind;

// What is iterated. Only the member that `kind` names may be read. {0} is an empty system.
typedef struct {
    GeometryKind kind;
    union {
        System system; // GEOMETRY_IFS
        Point julia;   // GEOMETRY_JULIA: c in z^2 + c
    };
} Geometry;

static inline void geometry_release(Geometry *geometry) {
    if (geometry->kind == GEOMETRY_IFS)
        system_release(&geometry->system);
    *geometry = (Geometry){0};
}

typedef struct {
    FieldKind field;
    Geometry geometry; // a system's maps are invertible, contract, and send `disc` into itself
    Disc disc;
    double contraction; // the ratio that one step stands for
    double depth;       // ln(precision) / ln(contraction), never rounded: it scales the colours
    double ceiling;     // depth + 1, or less under a pass limit
    double lag;         // the share by which escape times fall short of what `depth` counts on
    int label_count;    // every map's label is below this
    int address_length; // digits of an index; label_count to this power is at most 2^24
} Fractal;

typedef struct {
    Point center;
    double width;  // scene units across the picture
    double rotate; // degrees, anticlockwise, by which the picture's x axis is turned in the scene
} View;

#endif
