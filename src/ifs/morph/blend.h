// Between two maps, by angle and log scale.
#ifndef IFS_MORPH_BLEND_H
#define IFS_MORPH_BLEND_H

#include "ifs/morph/placement.h"

// A map at either end, and where its system lies.
typedef struct {
    Affine maps[2];
    Placement placements[2];
    double shared_rotation; // in radians: how the offsets of all the maps turn together
} MapPair;

// By how much, in radians, a map's axes and the map as a whole turn from one end to the other.
typedef struct {
    double axes, whole;
} TurnAngles;

// Of the ways round, the one nearest to `near`. {0} gives the short way; ties go anticlockwise.
TurnAngles blend_angles(const MapPair *pair, TurnAngles near);

// How far the map at one end moves the centre of its system, in units of that system's size.
Point blend_offset(const MapPair *pair, int side);

// How unlike the two maps are, in offset, size and angle.
double blend_cost(const MapPair *pair);

// Whether just one is a mirror, so that every path between them passes through a flat map.
bool blend_flips(const MapPair *pair);

// Where the maps flip, the minor axis alone does so, as `flipped` goes from 0 to 1.
Affine blend_maps(const MapPair *pair, TurnAngles near, double amount, double flipped);

#endif
