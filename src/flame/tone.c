#include "flame/tone.h"

#include <math.h>

#define SETTING(name) #name, offsetof(Tone, name)

const ToneSetting TONE_SETTINGS[] = {
    {SETTING(samples), 50, 1e-3, TONE_SAMPLES_MAX},
    {SETTING(supersample), 1, 1, TONE_SUPERSAMPLE_MAX},
    {SETTING(filter), 0.5, 0, 1e3},
    {SETTING(estimator_radius), 9, 0, 1e3},
    {SETTING(estimator_minimum), 0, 0, 1e3},
    {SETTING(estimator_curve), 0.4, 0, 1e3},
    {SETTING(brightness), 4, 0, 1e12},
    {SETTING(gamma), 4, 1e-3, 1e6},
    {SETTING(gamma_threshold), 0.01, 0, 1e6},
    {SETTING(vibrancy), 1, 0, 1e6},
    {SETTING(highlight_power), -1, -1e3, 1e3},
    {SETTING(reference), NAN, 1e-100, 1e100},
    {0},
};

Tone tone_default(void) {
    Tone tone = {0};
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        tone_set(&tone, setting, setting->fallback);
    return tone;
}

Tone tone_for_systems(void) {
    Tone tone = tone_default();
    tone.gamma = 2.4;
    tone.highlight_power = 0.6;
    return tone;
}

void tone_set(Tone *tone, const ToneSetting *setting, double value) {
    *(double *)((char *)tone + setting->offset) =
        isnan(value) ? setting->fallback : fmin(fmax(value, setting->least), setting->most);
}
