// How a density is sampled, and made a picture. The settings are those of flam3 and its kin, but
// for `reference`.
#ifndef FLAME_TONE_H
#define FLAME_TONE_H

#include <stddef.h>

#include "base/color.h"
#include "flame/color_curves.h"
#include "flame/filter_shape.h"
#include "flame/temporal_filter.h"

#define TONE_SAMPLES_MAX 1e6
enum { TONE_SUPERSAMPLE_MAX = 8 };
enum { TONE_WHITE_LEVEL = 200 }; // which leaves colours as they are

// Upper left, upper right, lower left, lower right, and then the middle.
enum { BACKDROP_MIDDLE = 4, BACKDROP_COLORS };

// What lies behind a density. Only one that is flat can be less than opaque.
typedef struct {
    Color colors[BACKDROP_COLORS];
} Backdrop;

typedef struct {
    double samples;     // of a chaos game, for each pixel
    double supersample; // cells to the side of a pixel, each of which has its own logarithm
    double filter;      // a radius in pixels: for a Gaussian, twice its standard deviation
    double estimator_radius, estimator_minimum, estimator_curve;
    double brightness, gamma, gamma_threshold, vibrancy, highlight_power;
    double reference; // what a density is divided by before its logarithm is taken; NAN for auto
    double contrast, saturation, white_level, balancing_red, balancing_green, balancing_blue;

    double filter_shares[FILTER_SHAPES]; // which add up to 1
    TemporalFilter temporal;             // for a file that is played
    ColorCurves curves;
    Backdrop backdrop;
} Tone;

typedef struct {
    const char *name;
    size_t offset;
    double fallback, least, most;
    bool is_rare; // flam3 lacks it
} ToneSetting;

// One for each member that is a number; the last has no name.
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

void tone_set_filter_shape(Tone *tone, int shape);

// The shares add up to 1. What cannot be blended stays as it is in `result`.
void tone_blend(const Tone *const *tones, const double *shares, int count, Tone *result);

Backdrop backdrop_flat(Color color);
bool backdrop_is_flat(const Backdrop *backdrop);

// Gives the middle the mean of the corners.
void backdrop_even_out(Backdrop *backdrop);

#endif
