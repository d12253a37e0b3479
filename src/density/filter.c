#include "density/filter.h"

#include <math.h>

#include "gpu/bands.h"
#include "gpu/program.h"

enum { DRAW_PIXELS = 1 << 22 };

// A neighbour that weighs less does not show.
#define WEIGHT_LEAST 0.001

bool filter_is_shaped(const Tone *tone) {
    for (int shape = 0; shape < FILTER_SHAPES; shape++)
        if (shape != FILTER_GAUSSIAN && tone->filter_shares[shape] != 0)
            return true;
    return false;
}

double filter_radius_max(const Tone *tone) {
    double support = 0;
    for (int shape = 0; shape < FILTER_SHAPES; shape++)
        if (tone->filter_shares[shape] != 0)
            support = fmax(support, filter_shape_support(shape));
    return (FILTER_REACH_MAX - 1) / support;
}

// flam3 samples the shape at each cell, and each cell's weight goes to its pixel. Returns the
// variance, in squared pixels, that the cells' weights have.
static double add_shape(double *weights, int shape, double share, double radius, int supersample) {
    int cells = (int)(2 * filter_shape_support(shape) * supersample * radius) + 1;
    cells += (cells ^ supersample) & 1;
    double own[FILTER_REACH_MAX + 1] = {0}, total = 0, variance = 0;
    for (int i = 0; i < cells; i++) {
        const double x = fabs(i + 0.5 - cells / 2.0) / supersample;
        const double weight = filter_shape_at(shape, x / fmax(radius, 1e-6));
        const int pixel = (int)(x + 0.5);
        own[pixel] += pixel ? weight / 2 : weight;
        total += weight;
        variance += weight * x * x;
    }
    // A filter that is narrower than the gap between two cells may miss them all.
    if (total < 1e-3) {
        weights[0] += share;
        return 0;
    }
    for (int pixel = 0; pixel <= FILTER_REACH_MAX; pixel++)
        weights[pixel] += share * own[pixel] / total;
    return share * variance / total;
}

// The mean of a pixel's cells is a blur too, which sharpening undoes as far as it can without
// making a weight negative.
static void match_variance(const double *weights, double variance, int supersample,
                           FilterKernel *kernel) {
    double excess = (1 - 1.0 / (supersample * supersample)) / 12 - variance;
    for (int pixel = 1; pixel <= FILTER_REACH_MAX; pixel++)
        excess += 2 * weights[pixel] * pixel * pixel;
    const double amount = fmin(excess / 2, fmax(weights[1], 0));
    for (int pixel = 0; pixel <= FILTER_REACH_MAX; pixel++) {
        const double before = weights[pixel ? pixel - 1 : 1];
        const double after = pixel < FILTER_REACH_MAX ? weights[pixel + 1] : 0;
        const double sharpened = weights[pixel] + amount * (2 * weights[pixel] - before - after);
        kernel->weights[pixel] = (float)(weights[pixel] >= 0 ? fmax(sharpened, 0) : sharpened);
    }
}

FilterKernel filter_kernel(const Tone *tone, int supersample, int downscale) {
    FilterKernel kernel = {0};
    if (!filter_is_shaped(tone))
        return kernel;
    const double radius = fmin(tone->filter, filter_radius_max(tone)) / downscale;
    double weights[FILTER_REACH_MAX + 1] = {0}, variance = 0;
    for (int shape = 0; shape < FILTER_SHAPES; shape++)
        if (tone->filter_shares[shape] != 0)
            variance += add_shape(weights, shape, tone->filter_shares[shape], radius, supersample);
    match_variance(weights, variance, supersample, &kernel);
    for (int pixel = 1; pixel <= FILTER_REACH_MAX; pixel++)
        kernel.reach = fabsf(kernel.weights[pixel]) >= WEIGHT_LEAST ? pixel : kernel.reach;
    float total = kernel.weights[0];
    for (int pixel = 1; pixel <= kernel.reach; pixel++)
        total += 2 * kernel.weights[pixel];
    for (int pixel = 0; pixel <= kernel.reach; pixel++)
        kernel.weights[pixel] /= total;
    return kernel;
}

static bool filter_along(Gpu *gpu, const FilterKernel *kernel, bool is_down, const Target *source,
                         Target *target, Error *error) {
    const GLuint program =
        program_use_cover(gpu, "density/filter.frag", SHADER_CONSTANT(FILTER_REACH_MAX), error);
    if (!program || !target_reserve(gpu, target, GL_RGBA32F, source->width, source->height, error))
        return false;
    program_set_texture(program, "source", 0, source->texture);
    program_set_vec2(program, "source_size", source->width, source->height);
    program_set_vec2(program, "axis", !is_down, is_down);
    program_set_int(program, "reach", kernel->reach);
    glUniform1fv(glGetUniformLocation(program, "weights"), kernel->reach + 1, kernel->weights);
    return bands_cover(gpu, target, DRAW_PIXELS, error);
}

const Target *filter_apply(DensityFilter *filter, Gpu *gpu, const FilterKernel *kernel,
                           const Target *source, Error *error) {
    if (kernel->reach == 0)
        return source;
    return filter_along(gpu, kernel, false, source, &filter->across, error) &&
                   filter_along(gpu, kernel, true, &filter->across, &filter->down, error)
               ? &filter->down
               : NULL;
}

void filter_release(DensityFilter *filter) {
    target_release(&filter->across);
    target_release(&filter->down);
}
