#include "sound/envelope.h"

#include <math.h>

#include "base/memory.h"

// Of the whole's loudest level: -60 dB.
#define EMPTY_SHARE 1e-3

typedef struct {
    float *levels;
    ptrdiff_t count;
} Levels;

static double step_share(double seconds) {
    return seconds > 0 ? -expm1(-1 / (seconds * HOPS_PER_SECOND)) : 1;
}

// Returns the greatest.
static double follow(const float *series, const EnvelopeParams *params, Levels out) {
    const double rise = step_share(params->attack), fall = step_share(params->release);
    double level = 0, most = 0;
    for (ptrdiff_t i = 0; i < out.count; i++) {
        level += (series[i] > level ? rise : fall) * (series[i] - level);
        out.levels[i] = (float)level;
        most = fmax(most, out.levels[i]);
    }
    return most;
}

static double level_at(Levels levels, ptrdiff_t hop) {
    return levels.levels[hop < 0 ? 0 : hop < levels.count ? hop : levels.count - 1];
}

// Times are in hops. Each hop stands for the time that is nearest to it.
static double most_between(Levels levels, double from, double to) {
    const ptrdiff_t first = (ptrdiff_t)ceil(from - 1e-6), end = (ptrdiff_t)ceil(to - 1e-6);
    double most = level_at(levels, first < end ? first : lround((from + to) / 2));
    for (ptrdiff_t hop = first; hop < end; hop++)
        most = fmax(most, level_at(levels, hop));
    return most;
}

static double sum_between(Levels levels, double from, double to) {
    double sum = 0;
    for (ptrdiff_t hop = lround(from); hop <= lround(to); hop++)
        sum +=
            level_at(levels, hop) * (fmin(to, (double)hop + 0.5) - fmax(from, (double)hop - 0.5));
    return sum / HOPS_PER_SECOND;
}

bool envelope_fill(const SoundAnalysis *analysis, const EnvelopeParams *params, double *values,
                   int count, bool *is_empty, Error *error) {
    const Levels levels = {memory_alloc(analysis->hops, sizeof(float), error),
                           (ptrdiff_t)analysis->hops};
    if (!levels.levels)
        return false;
    const float *series = sound_series(analysis, params->feature);
    double loudest = 0;
    for (size_t i = 0; i < analysis->hops; i++)
        loudest = fmax(loudest, series[i]);
    const double most = follow(series, params, levels),
                 span = params->frame_seconds * HOPS_PER_SECOND;
    *is_empty =
        most <= 0 || (!params->feature.is_onset && loudest < EMPTY_SHARE * analysis->loudest);
    for (int i = 0; i < count; i++) {
        const double at = params->start * HOPS_PER_SECOND + i * span;
        values[i] = *is_empty       ? 0
                    : !params->sums ? most_between(levels, at - span / 2, at + span / 2) / most
                    : i > 0         ? values[i - 1] + sum_between(levels, at - span, at) / most
                                    : 0;
    }
    free(levels.levels);
    return true;
}
