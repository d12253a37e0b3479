#include "density/blur.h"

#include <math.h>

#include "gpu/bands.h"
#include "gpu/program.h"

enum { DRAW_PIXELS = 1 << 22 };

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

// As blur.glsl shares light out, n halvings spread it by up to 4^n - 1/2. None is needed for -1.
static int halvings_of(const BlurLaw *law) {
    const double variance = fmax(law->first, law->least) + law->added;
    if (variance < VARIANCE_LEAST)
        return -1;
    return (int)fmin(fmax(ceil(log2(variance + 0.5) / 2), 0), BLUR_HALVINGS_MAX);
}

int blur_reach(const BlurLaw *law) {
    const int halvings = halvings_of(law);
    return halvings < 0 ? 4 : 4 << halvings;
}

static GLuint use(Gpu *gpu, const char *file, const Target *source, Error *error) {
    const ProgramParams params = {
        .fragment = file, .defines = SHADER_CONSTANT(BLUR_MASK) SHADER_CONSTANT(BLUR_STEPS)};
    const GLuint program = program_use(gpu, &params, error);
    if (program) {
        program_set_texture(program, "source", 0, source->texture);
        program_set_vec2(program, "source_size", source->width, source->height);
    }
    return program;
}

static bool fill(Gpu *gpu, Target *target, int width, int height, Error *error) {
    if (!target_reserve(gpu, target, GL_RGBA32F, width, height, error))
        return false;
    return bands_cover(gpu, target, DRAW_PIXELS, error);
}

const Target *blur_apply(DensityBlur *blur, Gpu *gpu, const BlurLaw *law, const Target *exposed,
                         Error *error) {
    const int halvings = halvings_of(law);
    for (int level = 0; level < halvings; level++) {
        const Target *source = level ? &blur->halves[level - 1] : exposed;
        if (!use(gpu, "density/halve.frag", source, error) ||
            !fill(gpu, &blur->halves[level], (source->width + 1) / 2, (source->height + 1) / 2,
                  error))
            return NULL;
    }
    for (int level = halvings; level >= 0; level--) {
        const Target *source = level ? &blur->halves[level - 1] : exposed;
        const GLuint program = use(gpu, "density/spread.frag", source, error);
        if (!program)
            return NULL;
        program_set_int(program, "has_coarser", level < halvings);
        program_set_texture(program, "coarser", 1,
                            (level < halvings ? &blur->spread[level + 1] : source)->texture);
        if (!fill(gpu, &blur->spread[level], source->width, source->height, error))
            return NULL;
    }
    return halvings < 0 ? exposed : &blur->spread[0];
}

void blur_release(DensityBlur *blur) {
    for (int level = 0; level <= BLUR_HALVINGS_MAX; level++) {
        target_release(&blur->spread[level]);
        if (level < BLUR_HALVINGS_MAX)
            target_release(&blur->halves[level]);
    }
}
