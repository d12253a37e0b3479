// How a field's values become numbers from 0 to 1. Nothing here depends on the picture's size.
#ifndef COLOR_TONE_MAP_H
#define COLOR_TONE_MAP_H

#include "scene/types.h"

// scale * x + shift, held to 0..1.
typedef struct {
    double scale, shift;
} Ramp;

// The measure of a sample is its field, or for an index field its escape value. Its level is the
// measure itself, or log2(1 + gain * measure) where tone_is_logarithmic().
typedef struct {
    double gain;
    Ramp value;         // of the level, or of an index: what runs through the palette
    Ramp nearness;      // of the level: 0 far from the attractor, 1 on it
    Ramp attractor;     // of the measure: how much of the sample the attractor covers
    double low, high;   // the levels between which colours change
    double classic_end; // field / depth where `value` is 1
} ToneMap;

bool tone_is_logarithmic(const Fractal *fractal);

// `line` is how far from the attractor, in scene units, the lines of a distance field end.
ToneMap tone_map_of_frame(const LayerState *state, double line);

#endif
