// What each quality asks of the cascade. Fitted like the constants of tuning.h.
#ifndef FIELD_CASCADE_PLAN_PRESETS_H
#define FIELD_CASCADE_PLAN_PRESETS_H

#include "field/method.h"

// Prefiltering, fitted to the exact mean over each pixel of the zigzag and the dragon.
#define TEXELS_IN_FOOTPRINT 1.4 // more alias, and fewer blur
#define ANISOTROPY_MAX 4        // how far a needle's blur may outgrow its footprint's short side
#define SHEAR_MIN 1.5           // a map this many times as long as wide makes needles
#define SPREAD_GAIN 1.25        // a footprint's spread over that of the texels read for it
#define OVERLAP_LIFT 0.03       // spreads added in a pass, as unlike words beat the greater pair
#define STEADYING_PASSES 4      // more at half size: they hide the flicker of the coarsest passes

typedef struct {
    int inner;      // texels across a first page, for each thousand pixels across a square picture
    int outer_side; // and across the others
    double variation; // see LevelOfDetail; in steps for each factor of e
    double texel;     // see LevelOfDetail; less where the shader should hop and cannot
    int hops;
    int overlap;     // how many times over the screen's words may cover an overlapping attractor
    bool is_sheared; // whether it is for prefiltering a system with needles
} QualityPreset;

QualityPreset preset_of(const FieldRequest *request);

#endif
