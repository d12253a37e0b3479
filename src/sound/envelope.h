// From a feature of a sound to a value for each frame of a film.
#ifndef SOUND_ENVELOPE_H
#define SOUND_ENVELOPE_H

#include "sound/analysis.h"

typedef struct {
    SoundFeature feature;
    double attack, release; // seconds in which it goes 63% of the way up, and down
    bool sums;              // whether it is the integral over the film's seconds so far
    double start;           // of the film, in the track's seconds
    double frame_seconds;
} EnvelopeParams;

// Fills a value for each of `count` frames. A level is 1 at the track's loudest, and a frame has
// the most of the time that is nearest to it, so that no hit falls between two. A band that holds
// next to nothing stays at 0, and `*is_empty` says so.
bool envelope_fill(const SoundAnalysis *analysis, const EnvelopeParams *params, double *values,
                   int count, bool *is_empty, Error *error);

#endif
