#include "density/blur.h"

#include <math.h>

// The variance of a square's side, in its own units.
#define SQUARE_VARIANCE (1.0 / 12)

// In squared pixels: a blur that is less does not show.
#define VARIANCE_LEAST 0.004

// flam3's kernel is a Gaussian that is cut off at its radius, which is three deviations and a cell.
static double kernel_variance(double radius, int supersample, int downscale) {
    return 0.95 * pow((radius / downscale + 1.0 / supersample) / 3, 2);
}

// A narrow Gaussian that is sampled at whole cells has less than its own variance.
static double sampled_variance(double variance) {
    const double near = exp(-0.5 / fmax(variance, 1e-3)), far = pow(near, 4);
    return variance > 0.6 ? variance : (2 * near + 8 * far) / (1 + 2 * near + 2 * far);
}

// Taking the mean of a pixel's cells has done some of the filter's work.
BlurLaw blur_law(const Tone *tone, int supersample, int downscale, bool is_sampled) {
    const double cell = 1.0 / (supersample * supersample);
    const double filter = cell * sampled_variance(pow(tone->filter / 2 / downscale, 2) / cell) -
                          SQUARE_VARIANCE * (1 - cell);
    // The recursion shares each point among neighbouring cells, which is a blur too.
    if (!is_sampled)
        return (BlurLaw){.added = filter - SQUARE_VARIANCE * cell};
    if (tone->estimator_radius <= 0)
        return (BlurLaw){.added = filter};
    // A kernel of no radius does not leave its cell.
    return (BlurLaw){kernel_variance(tone->estimator_radius, supersample, downscale),
                     2 * tone->estimator_curve,
                     kernel_variance(tone->estimator_minimum, supersample, downscale),
                     filter - kernel_variance(0, supersample, downscale)};
}

// As light is shared out, n halvings spread it by up to 4^n - 1/2.
int blur_halvings(const BlurLaw *law) {
    const double variance = fmax(law->first, law->least) + law->added;
    if (variance < VARIANCE_LEAST)
        return -1;
    return (int)fmin(fmax(ceil(log2(variance + 0.5) / 2), 0), BLUR_HALVINGS_MAX);
}

int blur_reach(const BlurLaw *law) {
    const int halvings = blur_halvings(law);
    return halvings < 0 ? 4 : 4 << halvings;
}

int blur_code(const BlurLaw *law, double mass) {
    const double variance =
        fmax(law->first * pow(fmax(mass, 1), -law->power), law->least) + law->added;
    return (int)fmin(round(sqrt(fmax(variance, 0)) * BLUR_STEPS), BLUR_MASK);
}
