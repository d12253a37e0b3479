// A film's samples: the parts of the track that go with its frames, faded.
#ifndef VIDEO_SOUND_CUTTER_H
#define VIDEO_SOUND_CUTTER_H

#include "sound/reader.h"
#include "video/sound/plan.h"

// Start from {0}, and fill in the first three, with the reader open and set to its rate.
typedef struct {
    SoundReader reader;
    const SoundPlan *plan;
    AVRational frame_rate;

    int64_t position, run_end; // in the film's samples
    int64_t runs_begun, frames_begun;
    double film_offset; // seconds from the position to the time that fades go by
    float peak;         // see cutter_limit_level(); or 0
} SoundCutter;

// A master in floats may go past full scale, and is then turned down. Call it before any read.
bool cutter_limit_level(SoundCutter *cutter, Error *error);

// Of the film, in samples.
int64_t cutter_length(const SoundCutter *cutter);

// Reads the next `count` interleaved samples, which must not run past the film.
bool cutter_read(SoundCutter *cutter, float *samples, int count, Error *error);

#endif
