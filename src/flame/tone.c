#include "flame/tone.h"

#include <math.h>

#define SETTING(name) #name, offsetof(Tone, name)

const ToneSetting TONE_SETTINGS[] = {
    {SETTING(samples), 50, 1e-3, TONE_SAMPLES_MAX, false},
    {SETTING(supersample), 1, 1, TONE_SUPERSAMPLE_MAX, false},
    {SETTING(filter), 0.5, 0, 1e3, false},
    {SETTING(estimator_radius), 9, 0, 1e3, false},
    {SETTING(estimator_minimum), 0, 0, 1e3, false},
    {SETTING(estimator_curve), 0.4, 0, 1e3, false},
    {SETTING(brightness), 4, 0, 1e12, false},
    {SETTING(gamma), 4, 1e-3, 1e6, false},
    {SETTING(gamma_threshold), 0.01, 0, 1e6, false},
    {SETTING(vibrancy), 1, 0, 1e6, false},
    {SETTING(highlight_power), -1, -1e3, 1e3, false},
    {SETTING(reference), NAN, 1e-100, 1e100, false},
    {SETTING(contrast), 1, 1e-6, 1e6, true},
    {SETTING(saturation), 1, 0, 1e6, true},
    {SETTING(white_level), TONE_WHITE_LEVEL, 1e-3, 1e6, true},
    {SETTING(balancing_red), 1, 0, 1e3, true},
    {SETTING(balancing_green), 1, 0, 1e3, true},
    {SETTING(balancing_blue), 1, 0, 1e3, true},
    {0},
};

Tone tone_default(void) {
    Tone tone = {.filter_shares[FILTER_GAUSSIAN] = 1, .backdrop = backdrop_flat(color_of_hex(0))};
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

void tone_set_filter_shape(Tone *tone, int shape) {
    for (int i = 0; i < FILTER_SHAPES; i++)
        tone->filter_shares[i] = i == shape;
}

// Blends the double at `offset`. Where all agree it is exact, so that no setting comes into use.
static double blend_number(const Tone *const *tones, const double *shares, int count,
                           size_t offset) {
    const ToneSetting member = {.offset = offset};
    const double first = tone_get(tones[0], &member);
    double sum = first;
    for (int i = 1; i < count; i++)
        sum += shares[i] * (tone_get(tones[i], &member) - first);
    return sum;
}

static Color blend_backdrop(const Tone *const *tones, const double *shares, int count, int place) {
    double red = 0, green = 0, blue = 0;
    for (int i = 0; i < count; i++) {
        const Color own = tones[i]->backdrop.colors[place];
        red += shares[i] * own.red;
        green += shares[i] * own.green;
        blue += shares[i] * own.blue;
    }
    return (Color){color_level(red), color_level(green), color_level(blue), 1};
}

void tone_blend(const Tone *const *tones, const double *shares, int count, Tone *result) {
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        tone_set(result, setting, blend_number(tones, shares, count, setting->offset));
    for (size_t shape = 0; shape < FILTER_SHAPES; shape++)
        result->filter_shares[shape] = blend_number(
            tones, shares, count, offsetof(Tone, filter_shares) + shape * sizeof(double));
    TemporalFilter *temporal = &result->temporal;
    temporal->width = blend_number(tones, shares, count, offsetof(Tone, temporal.width));
    temporal->exponent = blend_number(tones, shares, count, offsetof(Tone, temporal.exponent));
    temporal->steps = fmax(blend_number(tones, shares, count, offsetof(Tone, temporal.steps)), 1);
    result->curves = (ColorCurves){0};
    for (int i = 0; i < count; i++)
        color_curves_add_share(&result->curves, &tones[i]->curves, shares[i]);
    for (int place = 0; place < BACKDROP_COLORS; place++)
        result->backdrop.colors[place] = blend_backdrop(tones, shares, count, place);
}

Backdrop backdrop_flat(Color color) {
    return (Backdrop){{color, color, color, color, color}};
}

bool backdrop_is_flat(const Backdrop *backdrop) {
    const Color middle = backdrop->colors[BACKDROP_MIDDLE];
    for (const Color *own = backdrop->colors; own < backdrop->colors + BACKDROP_MIDDLE; own++)
        if (own->red != middle.red || own->green != middle.green || own->blue != middle.blue)
            return false;
    return true;
}

void backdrop_even_out(Backdrop *backdrop) {
    Color *colors = backdrop->colors;
    colors[BACKDROP_MIDDLE] = color_mix(color_mix(colors[0], colors[1], 0.5F),
                                        color_mix(colors[2], colors[3], 0.5F), 0.5F);
}
