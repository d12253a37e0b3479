// How flam3-animate weighs the instants of a frame.
#ifndef FLAME_TEMPORAL_FILTER_H
#define FLAME_TEMPORAL_FILTER_H

#include <stdbool.h>

enum { TEMPORAL_WIDTH_MAX = 100, TEMPORAL_STEPS_MAX = 1000 };

typedef enum { TEMPORAL_BOX, TEMPORAL_GAUSSIAN, TEMPORAL_EXP } TemporalShape;

typedef struct {
    TemporalShape shape;
    double width;    // in frames
    double exponent; // of TEMPORAL_EXP: the later instants weigh more, or below 0 the earlier
    double steps;    // evenly spaced, with one at each end; 0 for every instant between
} TemporalFilter;

// Whether it has more than one instant.
bool temporal_filter_blurs(const TemporalFilter *filter);

// Spaces up to `most` instants, in frames from the middle, so that they weigh the same. They come
// in order, and may repeat. Returns how many there are.
int temporal_filter_instants(const TemporalFilter *filter, int most, double *instants);

#endif
