// Curves that remap a finished picture's levels: one for all channels, and then one for each.
#ifndef FLAME_COLOR_CURVES_H
#define FLAME_COLOR_CURVES_H

#include <stdbool.h>

enum { COLOR_CURVES = 4, COLOR_CURVE_POINTS_MAX = 33 };

// "overall", "red", "green" and "blue".
extern const char *const COLOR_CURVE_NAMES[COLOR_CURVES];

// Fractorium's spline through the points, which is flat beyond them. With none it changes nothing.
typedef struct {
    int count;
    float x[COLOR_CURVE_POINTS_MAX], y[COLOR_CURVE_POINTS_MAX]; // from 0 to 1, and x rises
} ColorCurve;

// Start from {0}.
typedef struct {
    ColorCurve curves[COLOR_CURVES];
    double sparing; // 1 if they leave the background alone, or 0 if they remap it too
} ColorCurves;

// Points may come in any order. One whose x is taken, or for which there is no room, is left out.
void color_curve_add(ColorCurve *curve, double x, double y);

double color_curve_at(const ColorCurve *curve, double x);

// Whether they would change any level.
bool color_curves_matter(const ColorCurves *curves);

// Moves `sum` by a share of the way from curves that change nothing to `part`.
void color_curves_add_share(ColorCurves *sum, const ColorCurves *part, double share);

#endif
