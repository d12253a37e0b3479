// The invariant measure of a flame on a grid of cells: without noise if it is affine, and otherwise
// by a chaos game.
#ifndef DENSITY_DENSITY_H
#define DENSITY_DENSITY_H

#include "density/exposure.h"
#include "density/request.h"
#include "gpu/readback.h"

typedef struct Density Density;

// What holds for all the instants of a frame.
typedef struct {
    DensityRequest middle;
    Window picture;     // the whole of it, of which the request's window may be a part
    bool is_affine;     // whether every frame of the film is
    const char *method; // NULL for auto
    double samples;     // of a chaos game, in all
    double reference;   // as in Tone
    bool is_exact;      // whether each cell is to hold its own share, and none of its neighbours'
    bool is_blurred;    // whether it has more than one instant
    Quality quality;
} DensityFrame;

// What came of planning a frame.
typedef struct {
    bool is_sampled;  // by a chaos game
    int instants_max; // that can be told apart, and cost a chaos game nothing
    double unit;      // the share of the measure for which a cell holds 1
    double gain;      // which makes what a cell holds a density, over the reference
} DensityPlan;

// What some frames of an affine film say of the way to draw all of them. Start from {0}.
typedef struct {
    bool is_blurred; // the recursion would blur one, or cannot draw it
    bool bars_chaos; // a chaos game would stop in one, or hardly ever come into view
} DensityVerdict;

bool density_asks_for_chaos(const char *method);

// Refuses, as bad input, what the method cannot draw.
bool density_check(const Flame *flame, bool is_affine, const char *method, Error *error);

Density *density_create(Gpu *gpu, Error *error);
void density_destroy(Density *density);

// Whether any map of an affine flame stretches. If none does, the recursion serves.
bool density_has_stretch(const Flame *flame);

// Adds a frame to the verdict.
bool density_judge(Density *density, const Flame *flame, Window picture, DensityVerdict *verdict,
                   Error *error);

// Empties the histogram.
bool density_begin(Density *density, const DensityFrame *frame, DensityPlan *plan, Error *error);

// Adds one of a frame's instants, which come in order of time. Their windows have one size.
bool density_add(Density *density, const DensityRequest *request, int instant, int instants,
                 Error *error);

// A part of the window, in pixels, whose width is a multiple of 4, exposed and blurred. The result
// lasts until the next call; NULL on failure.
const Target *density_expose(Density *density, const Exposure *exposure, Tile part, Error *error);

#endif
