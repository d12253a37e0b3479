// Where samples fall, as offsets from -0.5 to 0.5 about the middle of a pixel or of the shutter.
// The pattern is the same for every pixel and frame, so that nothing shimmers.
#ifndef LAYER_SAMPLE_PATTERN_H
#define LAYER_SAMPLE_PATTERN_H

#include "field/method.h"

enum { PATTERN_ROUNDS = 4 };

// A pixel has `cells` by `cells` cells. Each round takes one sample in every cell, on a turned
// grid, and PATTERN_ROUNDS of them fill a grid that is twice as fine.
Point pattern_in_pixel(int index, int cells);

// `count` evenly spaced instants, in a shuffled order. `count` is odd.
double pattern_in_shutter(int index, int count);

// The place in the pixel for an instant, where blur and antialiasing share their samples.
Point pattern_with_instant(int index, int count);

// How many instants are drawn across an open shutter. Each count is odd.
enum { PATTERN_INSTANTS_MAX = 21 };
int pattern_instants(Quality quality);

#endif
