#include "sound/spectrum.h"

#include <math.h>
#include <string.h>

bool spectrum_init(Spectrum *spectrum, Error *error) {
    const float scale = 1;
    if (av_tx_init(&spectrum->context, &spectrum->transform, AV_TX_FLOAT_FFT, 0, SPECTRUM_WINDOW,
                   &scale, 0) < 0)
        return error_failed(error, "out of memory");
    // Hann's window.
    for (int i = 0; i < SPECTRUM_WINDOW; i++)
        spectrum->window[i] = (float)((1 - cos(2 * M_PI * i / SPECTRUM_WINDOW)) / SPECTRUM_WINDOW);
    return true;
}

void spectrum_release(Spectrum *spectrum) {
    av_tx_uninit(&spectrum->context);
}

float *spectrum_slide(Spectrum *spectrum, int count) {
    const int kept = SPECTRUM_WINDOW - count;
    memmove(spectrum->samples, spectrum->samples + count, (size_t)kept * sizeof(AVComplexFloat));
    return &spectrum->samples[kept].re;
}

// A bin and its mirror hold the power of both channels, even of two that would cancel in a mix.
void spectrum_measure(Spectrum *spectrum) {
    _Alignas(64) AVComplexFloat windowed[SPECTRUM_WINDOW], bins[SPECTRUM_WINDOW];
    for (int i = 0; i < SPECTRUM_WINDOW; i++)
        windowed[i] = (AVComplexFloat){spectrum->samples[i].re * spectrum->window[i],
                                       spectrum->samples[i].im * spectrum->window[i]};
    spectrum->transform(spectrum->context, bins, windowed, sizeof(AVComplexFloat));
    for (int i = 0; i < SPECTRUM_BINS; i++) {
        const AVComplexFloat own = bins[i], mirror = bins[-i & (SPECTRUM_WINDOW - 1)];
        spectrum->powers[i] =
            own.re * own.re + own.im * own.im + mirror.re * mirror.re + mirror.im * mirror.im;
    }
}

static float level_of_bins(const Spectrum *spectrum, int first, int last) {
    float sum = 0;
    for (int i = first; i <= last; i++)
        sum += spectrum->powers[i];
    return isfinite(sum) ? sqrtf(sum) : 0;
}

static int bin_at(double frequency) {
    return (int)fmin(round(frequency * SPECTRUM_WINDOW / SPECTRUM_RATE), SPECTRUM_BINS - 1);
}

float spectrum_level(const Spectrum *spectrum, double low, double high) {
    return level_of_bins(spectrum, bin_at(low), bin_at(high));
}

float spectrum_flux(Spectrum *spectrum) {
    float flux = 0;
    for (int band = 0, first = 1; band < FLUX_BANDS && first < SPECTRUM_BINS; band++) {
        const int last =
            first + first / 4 + 1 < SPECTRUM_BINS ? first + first / 4 + 1 : SPECTRUM_BINS - 1;
        const float level = level_of_bins(spectrum, first, last);
        flux += fmaxf(level - spectrum->flux_levels[band], 0);
        spectrum->flux_levels[band] = level;
        first = last + 1;
    }
    return flux;
}
