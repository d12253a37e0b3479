// Between two maps, by angle and log scale.
#ifndef IFS_BLEND_H
#define IFS_BLEND_H

#include "ifs/stage.h"

// A map at either end, and where its system lies.
typedef struct {
    Affine maps[2];
    Stage stages[2];
    double wheel; // in radians: how the places of all the maps turn together, from end to end
} Couple;

// By how much, in radians, a map's axes and the map as a whole turn from one end to the other.
typedef struct {
    double axes, whole;
} Twist;

static inline double blend_numbers(double p, double q, double amount) {
    return p + (q - p) * amount;
}

// Of the ways round, the one nearest to `near`. {0} gives the short way; ties go anticlockwise.
Twist blend_twist(const Couple *couple, Twist near);

// Where the map at one end sends the middle of its stage, from that middle and in units of its
// size.
Point blend_place(const Couple *couple, int side);

// How unlike the two maps are, in place, size and angle.
double blend_cost(const Couple *couple);

// Whether just one is a mirror, so that every path between them passes through a flat map.
bool blend_flips(const Couple *couple);

// Where the maps flip, the minor axis alone does so, as `flipped` goes from 0 to 1.
Affine blend_maps(const Couple *couple, Twist near, double amount, double flipped);

#endif
