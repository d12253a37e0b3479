// How a density is sampled, and made a picture. The settings are flam3's, but for `reference`.
#ifndef FLAME_TONE_H
#define FLAME_TONE_H

#include <stddef.h>

#define TONE_SAMPLES_MAX 1e6
enum { TONE_SUPERSAMPLE_MAX = 8 };

typedef struct {
    double samples;     // of a chaos game, for each pixel
    double supersample; // cells to the side of a pixel, each of which has its own logarithm
    double filter;      // twice the standard deviation of a Gaussian blur, in pixels
    double estimator_radius, estimator_minimum, estimator_curve;
    double brightness, gamma, gamma_threshold, vibrancy, highlight_power;
    double reference; // what a density is divided by before its logarithm is taken; NAN for auto
} Tone;

typedef struct {
    const char *name;
    size_t offset;
    double fallback, least, most;
} ToneSetting;

// One for each member; the last has no name.
extern const ToneSetting TONE_SETTINGS[];

// flam3's, but for more samples.
Tone tone_default(void);

// For an affine system that has no tone of its own. It has no noise to hide, nor wisps to lift.
Tone tone_for_systems(void);

static inline double tone_get(const Tone *tone, const ToneSetting *setting) {
    return *(const double *)((const char *)tone + setting->offset);
}

// Holds it to its limits.
void tone_set(Tone *tone, const ToneSetting *setting, double value);

#endif
