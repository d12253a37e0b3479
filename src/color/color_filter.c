#include "color/color_filter.h"

#include <math.h>

#include "base/memory.h"

// The spread, as a share of the row, at which the two shapes count equally. Fitted to the exact
// mean over each pixel of the zigzag and the dragon; a lower one skews the ramp at a hard edge.
#define SKEWED_SPREAD 0.03

// A wide filter leaves a row smooth, so it is computed only this many times in each spread.
enum { SAMPLES_IN_SPREAD = 3 };

// Where the row hardly bends, so does a narrow filter. Knots are then up to this far apart, as long
// as interpolating errs by less than a tenth of an 8-bit step.
enum { CALM_STRIDE = 32 };
static const double CALM_ERROR = 0.1 / 255;

// Entries of the sRGB curve, at even steps in the square root of light.
enum { CURVE_STEPS = 1024 };

// A clear colour keeps this trace of weight, so that it keeps its hue.
static const double TRACE = 1e-4;

// Premultiplied linear light.
typedef struct {
    double channels[4];
} Light;

// Each array is for columns -`columns` to 2 * `columns` + 1, with the end colours continued.
struct ColorFilter {
    int columns;
    Light *lights;
    Light *sums;   // the sum of sums of the lights before each
    Light *tails;  // the mean under an exponential that starts at each
    double *bends; // for columns 0 to `columns` - 1 only: the changes of slope up to each, summed
    float curve[CURVE_STEPS + 2];
    Light storage[];
};

static Light light_of(Color color) {
    const double weight = color.alpha + TRACE;
    Light light = {{color.red, color.green, color.blue, weight}};
    for (int k = 0; k < 3; k++) {
        const float c = (float)light.channels[k];
        light.channels[k] =
            weight * (c <= 0.04045F ? c / 12.92F : powf((c + 0.055F) / 1.055F, 2.4F));
    }
    return light;
}

static Light light_mix(Light a, Light b, double share) {
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        a.channels[k] += share * (b.channels[k] - a.channels[k]);
    return a;
}

static double bend_of(Color a, Color b, Color c) {
    return fabsf(a.red - 2 * b.red + c.red) + fabsf(a.green - 2 * b.green + c.green) +
           fabsf(a.blue - 2 * b.blue + c.blue) + fabsf(a.alpha - 2 * b.alpha + c.alpha);
}

ColorFilter *color_filter_create(const Color *row, int columns, Error *error) {
    const size_t length = 3 * (size_t)columns + 2;
    ColorFilter *filter = memory_alloc(
        1, sizeof *filter + 3 * length * sizeof(Light) + (size_t)columns * sizeof(double), error);
    if (!filter)
        return NULL;
    filter->columns = columns;
    filter->lights = filter->storage + columns;
    filter->sums = filter->lights + length;
    filter->tails = filter->sums + length;
    filter->bends = (double *)(filter->storage + 3 * length);
    for (int i = 1; i < columns; i++)
        filter->bends[i] =
            filter->bends[i - 1] + bend_of(row[i - 1], row[i], row[i + 1 < columns ? i + 1 : i]);
    Light light = light_of(row[0]), sum = {{0}}, total = {{0}};
    for (int i = -columns; i <= 2 * columns + 1; i++) {
        filter->sums[i] = total;
        filter->lights[i] = light = i > 0 && i < columns ? light_of(row[i]) : light;
        for (int k = 0; k < 4; k++)
            total.channels[k] += sum.channels[k] += light.channels[k];
    }
    for (int i = 0; i < CURVE_STEPS + 2; i++) {
        const float linear = (float)(i * i) / (CURVE_STEPS * CURVE_STEPS);
        filter->curve[i] =
            linear <= 0.0031308F ? 12.92F * linear : 1.055F * powf(linear, 1 / 2.4F) - 0.055F;
    }
    return filter;
}

static float encode(const ColorFilter *filter, double light) {
    const float at = CURVE_STEPS * sqrtf(light < 0 ? 0 : light < 1 ? (float)light : 1);
    const float *pair = &filter->curve[(int)at];
    return pair[0] + (at - (float)(int)at) * (pair[1] - pair[0]);
}

static Color color_of(const ColorFilter *filter, Light light) {
    const double *channels = light.channels, scale = 1 / channels[3];
    return (Color){encode(filter, channels[0] * scale), encode(filter, channels[1] * scale),
                   encode(filter, channels[2] * scale), (float)(channels[3] - TRACE)};
}

// How far below the end a triangle is centred, whose mean is `below` it once it is cut off there.
static double triangle_below(double below, double width) {
    if (below >= width)
        return below;
    if (below <= width / 6)
        return cbrt(6 * below * width * width) - width;
    double center = below;
    for (int i = 0; i < 3; i++) {
        const double cut = 1 - center / width;
        center -= (center + width * cut * cut * cut / 6 - below) / (1 - cut * cut / 2);
    }
    return center;
}

// A triangle that reaches `width` columns each way is a second difference of the sums.
static Light under_triangle(const ColorFilter *filter, int column, double width) {
    const int last = filter->columns - 1, whole = (int)width;
    const double part = width - whole, scale = 1 / (whole * whole + part * (2 * whole + 1));
    const Light *at = filter->sums + last - (int)floor(triangle_below(last - column, width) + 0.5);
    Light light;
    for (int k = 0; k < 4; k++)
        light.channels[k] =
            scale *
            ((1 - part) * (at[whole].channels[k] + at[-whole].channels[k]) +
             part * (at[whole + 1].channels[k] + at[-whole - 1].channels[k]) - 2 * at->channels[k]);
    return light;
}

static void find_tails(ColorFilter *filter, double spread) {
    const double share = 1 / (spread + 1);
    Light tail = filter->lights[filter->columns];
    for (int i = filter->columns; i >= -(int)spread - 1; i--) {
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            tail.channels[k] =
                tail.channels[k] * (1 - share) + share * filter->lights[i].channels[k];
        filter->tails[i] = tail;
    }
}

// An exponential that starts x spreads below the end has its mean x - 1 + exp(-x) below it.
static Light under_exponential(const ColorFilter *filter, int column, double spread) {
    const double below = (filter->columns - 1 - column) / spread;
    double x = below < 1 ? sqrt(2 * below) + below / 3 : below + 1;
    for (int i = 0; i < 2 && below > 0 && below < 6; i++) {
        const double cut = exp(-x);
        x -= (x - 1 + cut - below) / (1 - cut);
    }
    const double start = filter->columns - 1 - x * spread;
    const int whole = (int)floor(start);
    return light_mix(filter->tails[whole], filter->tails[whole + 1], start - whole);
}

// The longest stride from `column`, if that is over `least`, under a triangle of this `reach`.
static int calm_stride(const ColorFilter *filter, int column, int reach, int least) {
    for (int stride = CALM_STRIDE; stride > least && column >= reach; stride /= 2) {
        const int end = column + stride + reach;
        // The filter shares out each bend over its width.
        const double share = 2 * reach > stride + 4 ? stride / (2.0 * (reach - 2)) : 1;
        if (end < filter->columns &&
            (filter->bends[end] - filter->bends[column - reach]) * share * stride < 4 * CALM_ERROR)
            return stride;
    }
    return least;
}

int color_filter_apply(ColorFilter *filter, double spread, ColorKnot *knots) {
    const int last = filter->columns - 1, stride = (int)fmax(spread / SAMPLES_IN_SPREAD, 1);
    const double width = fmin(sqrt(6 * spread * spread + 1), last / 2.0);
    const double skew = fmin(fmax(0.5 + log2(spread / (SKEWED_SPREAD * last)) / 3, 0), 1);
    if (skew > 0)
        find_tails(filter, spread);
    for (int i = 0, count = 0;;) {
        const Light even = skew < 1 ? under_triangle(filter, i, width) : (Light){{0}};
        const Light light =
            skew > 0 ? light_mix(even, under_exponential(filter, i, spread), skew) : even;
        knots[count++] = (ColorKnot){i, color_of(filter, light)};
        if (i == last)
            return count;
        const int step = skew > 0 ? stride : calm_stride(filter, i, (int)width + 2, stride);
        // The share that is cut off changes fastest at the very end.
        i += step < (last - i) / 2 ? step : (last - i + 1) / 2;
    }
}
