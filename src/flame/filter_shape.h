// The shapes of a spatial filter: flam3's, and JWildfire's own.
#ifndef FLAME_FILTER_SHAPE_H
#define FLAME_FILTER_SHAPE_H

enum { FILTER_GAUSSIAN = 0, FILTER_SHAPES = 18 };

// By number, and ending with NULL.
extern const char *const FILTER_SHAPE_NAMES[FILTER_SHAPES + 1];

// In any letter case; -1 if there is none.
int filter_shape_find(const char *name);

// How many radii it reaches.
double filter_shape_support(int shape);

// Its height at `x` radii from the middle, to no particular scale.
double filter_shape_at(int shape, double x);

#endif
