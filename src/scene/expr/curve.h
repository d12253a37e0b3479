// A value that passes through keys.
#ifndef SCENE_EXPR_CURVE_H
#define SCENE_EXPR_CURVE_H

#include "scene/parse/keys.h"

typedef struct {
    const Point *keys; // x is t, and rises
    int count;
    Ease ease;
    bool loop;
} Curve;

// Before the first key and after the last it holds still, but for a spline in a loop.
double curve_value(const Curve *curve, double t);

// How far a move has got when the share `progress` of its time is gone. For the first three eases.
double curve_ease(Ease ease, double progress);

#endif
