// An affine flame's measure, with no noise. It is the sum of its own images under any cut set of
// words, so a coarse copy, drawn through words that contract enough, gives a fine one. The last
// such step draws the picture, and a zoom only makes its words longer.
#ifndef DENSITY_RECURSION_RECURSION_H
#define DENSITY_RECURSION_RECURSION_H

#include "density/recursion/splat.h"

// Start from {0}.
typedef struct {
    Measures measures;
    int cloud_count; // of the groups whose clouds are kept for reuse
    MeasureSurvey survey;
    Cut cut;
    Splatter splatter;
    Histogram grid;
} Recursion;

typedef struct {
    double mass;   // that stands for the whole measure
    bool is_exact; // as in DensityFrame
    Quality quality;
} RecursionParams;

// How a picture would come out.
typedef struct {
    double seen;     // roughly, the share of the measure that is in view
    bool is_blurred; // in place or in colour, for want of points
} RecursionForecast;

// Makes a flame's coarse copies. The other calls may be made only if it `converges`.
bool recursion_load(Recursion *recursion, const Flame *flame, bool *converges, Error *error);

// A reference that suits what a window shows, whatever the scene's units and however deep the zoom.
// It stays as it is if the window shows nothing.
bool recursion_find_reference(Recursion *recursion, Window picture, double *reference,
                              Error *error);

bool recursion_forecast(Recursion *recursion, Window picture, RecursionForecast *forecast,
                        Error *error);

// Adds the loaded flame's measure to a histogram of the window's size.
bool recursion_draw(Recursion *recursion, const DensityRequest *request,
                    const RecursionParams *params, Histogram *histogram, Error *error);

void recursion_release(Recursion *recursion);

#endif
