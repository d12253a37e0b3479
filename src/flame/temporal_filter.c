#include "flame/temporal_filter.h"

#include <math.h>

#include "flame/filter_shape.h"

bool temporal_filter_blurs(const TemporalFilter *filter) {
    return filter->width != 0 && (filter->steps == 0 || filter->steps >= 2);
}

static double weight_of(const TemporalFilter *filter, int step, int steps) {
    if (filter->shape == TEMPORAL_GAUSSIAN)
        return filter_shape_at(FILTER_GAUSSIAN,
                               filter_shape_support(FILTER_GAUSSIAN) * (2.0 * step / steps - 1));
    if (filter->shape == TEMPORAL_BOX)
        return 1;
    return pow((filter->exponent < 0 ? steps - step : step + 1.0) / steps, fabs(filter->exponent));
}

int temporal_filter_instants(const TemporalFilter *filter, int most, double *instants) {
    const int steps = (int)fmin(filter->steps, TEMPORAL_STEPS_MAX);
    if (steps < 2) {
        for (int i = 0; i < most; i++)
            instants[i] = filter->width * ((i + 0.5) / most - 0.5);
        return most;
    }
    const int count = filter->shape == TEMPORAL_BOX && steps < most ? steps : most;
    double total = 0, passed = 0;
    for (int step = 0; step < steps; step++)
        total += weight_of(filter, step, steps);
    for (int i = 0, step = -1; i < count; i++) {
        while (step + 1 < steps && passed < total * (i + 0.5) / count)
            passed += weight_of(filter, ++step, steps);
        instants[i] = filter->width * (step / (steps - 1.0) - 0.5);
    }
    return count;
}
