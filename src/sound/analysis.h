// One pass over a sound file, which checks it and measures what a scene follows.
#ifndef SOUND_ANALYSIS_H
#define SOUND_ANALYSIS_H

#include "base/checksum.h"
#include "base/file_stamp.h"
#include "sound/spectrum.h"

#define SOUND_BYTES_MAX (4LL << 30)
enum { SOUND_HOURS_MAX = 6, SOUND_FEATURES_MAX = 32 };

// The level of a band, in Hz; or the hits.
typedef struct {
    double low, high;
    bool is_onset;
} SoundFeature;

// Start from {0}. It may serve many scenes in turn.
typedef struct {
    char *path;
    FileStamp stamp;
    Checksum checksum;
    double seconds, padding; // the second is the end of the first, and only an encoder's
    double skipped_at;       // see SoundReader
    float loudest;           // of the levels of the whole; 0 if no feature was asked for
    SoundFeature features[SOUND_FEATURES_MAX];
    float *series[SOUND_FEATURES_MAX]; // a value for each hop from the start; a hit is 1
    int feature_count;
    size_t hops;
} SoundAnalysis;

// Does nothing if it holds these features of this file, as it now is. A file that is missing, too
// large, damaged or silent is bad input. It heeds cancel_check().
bool sound_analyse(SoundAnalysis *analysis, const char *path, const SoundFeature *features,
                   int count, Error *error);

// NULL if it was not asked for.
const float *sound_series(const SoundAnalysis *analysis, SoundFeature feature);

void sound_analysis_release(SoundAnalysis *analysis);

#endif
