// What each quality asks of the cascade. Fitted like the constants of tuning.h.
#ifndef FIELD_CASCADE_PLAN_PRESETS_H
#define FIELD_CASCADE_PLAN_PRESETS_H

#include "field/method.h"

// Prefiltering, fitted to the exact mean over each pixel of the zigzag.
#define TEXELS_IN_FOOTPRINT 1.4 // more alias, and fewer blur
#define ANISOTROPY_MAX 4        // how far a needle's blur may outgrow its footprint's short side
#define SHEAR_MIN 1.5           // a map this many times as long as wide makes needles
#define SPREAD_GAIN 1.25        // a footprint's spread over that of the texels read for it
#define OVERLAP_LIFT 0.03       // spreads added in a pass, as unlike words beat the greater pair
#define STEADYING_PASSES 4      // more at half size: they hide the flicker of the coarsest passes

// Under shear: see tails.h. Fitted likewise, to a dozen published and random systems.
#define DECAY_FOLDS 1.25   // factors of e that words magnify by while the weight falls by one
#define DECAYS_MAX 30      // up to the ceiling: a weight's square must stay a float
#define HAIRLINE_ASPECT 8  // a footprint this many times as long as wide takes two more taps
#define WIDTH_NOISE 0.04   // what interpolating a slope adds to a width, and is taken off again
#define WIDTH_ROUGH 0.06   // below this width one tap is enough
#define WIDTH_LIFT 0.25    // stands in for uniting, on a device that must blend
#define TAIL_PAGE_GAIN 1.8 // what the passes at full size must magnify, and those at half size
#define OVERLAP_PAGE_SCALE 1.25 // where words multiply, finer pages cost less than longer words
#define TAIL_PASSES 2        // more around a thin attractor, for the tails that it has all the same
#define TAIL_STEADY_PASSES 1 // of the coarsest are filtered: they hide the flicker of the others

typedef struct {
    int inner;      // texels across a first page, for each thousand pixels across a square picture
    int outer_side; // and across the others
    double variation; // see LevelOfDetail; in steps for each factor of e
    double texel;     // see LevelOfDetail; less where the shader should hop and cannot
    int hops;
    int overlap;     // how many times over the screen's words may cover an overlapping attractor
    bool is_sheared; // whether it is for prefiltering a system with needles
    int taps;        // in a pixel among fine detail, as tails.h says; 0 to read the mipmaps plainly
} QualityPreset;

QualityPreset preset_of(const FieldRequest *request);

#endif
