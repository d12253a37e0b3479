// Spreading seeds to every pixel, on the GPU. Points are handed up through grids whose nodes are 2,
// 4 and 8 pixels apart, across the coarsest by jump flooding (Rong and Tan, I3D 2006), and back.
#ifndef FIELD_DISTANCE_FLOOD_H
#define FIELD_DISTANCE_FLOOD_H

#include "field/distance/border.h"
#include "gpu/target.h"

enum { FLOOD_LEVELS = 3 };

// Start from {0}.
typedef struct {
    Target levels[FLOOD_LEVELS], spares[FLOOD_LEVELS]; // each node's nearest point, in pixels
    Target border, blocks;
} Flood;

// `seeds` are those of stamps.h, without a shift.
bool flood_spread(Flood *flood, Gpu *gpu, const Target *seeds, const Border *border, Error *error);

// Fills `target` with distances, where a pixel measures `pixel`. `seeds` are those for `shift`.
bool flood_measure(Flood *flood, Gpu *gpu, const Target *seeds, Point shift, double pixel,
                   const Target *target, Error *error);

void flood_release(Flood *flood);

#endif
