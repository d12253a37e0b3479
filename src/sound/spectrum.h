// How loud each frequency is, in a window that slides along a sound.
#ifndef SOUND_SPECTRUM_H
#define SOUND_SPECTRUM_H

#include <libavutil/tx.h>

#include "base/error.h"

// The window is 43 ms long and its bins 23 Hz wide. It moves by a hop, 100 times a second.
enum { SPECTRUM_RATE = 48000, SPECTRUM_WINDOW = 2048, SPECTRUM_HOP = 480 };
enum { SPECTRUM_BINS = SPECTRUM_WINDOW / 2 + 1, HOPS_PER_SECOND = SPECTRUM_RATE / SPECTRUM_HOP };

// Octaves are cut in three for finding onsets.
enum { FLUX_BANDS = 32 };

// Start from {0}.
typedef struct {
    AVTXContext *context;
    av_tx_fn transform;
    AVComplexFloat samples[SPECTRUM_WINDOW]; // left is real, and right imaginary
    float window[SPECTRUM_WINDOW];
    float powers[SPECTRUM_BINS];
    float flux_levels[FLUX_BANDS];
} Spectrum;

// The window starts silent. Release it whether or not this succeeds.
bool spectrum_init(Spectrum *spectrum, Error *error);
void spectrum_release(Spectrum *spectrum);

// Moves the window on, and returns where its `count` new stereo samples are to be put.
float *spectrum_slide(Spectrum *spectrum, int count);

// Finds the powers of the window as it now is.
void spectrum_measure(Spectrum *spectrum);

// The root mean square between two frequencies in Hz, in units of no meaning.
float spectrum_level(const Spectrum *spectrum, double low, double high);

// By how much the levels of narrow bands have risen since the last call.
float spectrum_flux(Spectrum *spectrum);

#endif
