#include "flame/filter_shape.h"

#include <math.h>
#include <stddef.h>
#include <strings.h>

static double sinc(double x) {
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x);
}

// Here and below, x is 0 or more.
static double quadratic_spline(double x) {
    return (pow(fmax(1.5 - x, 0), 2) - 3 * pow(fmax(0.5 - x, 0), 2)) / 2;
}

// Mitchell and Netravali's family.
static double cubic(double x, double b, double c) {
    if (x < 1)
        return 1 - b / 3 + x * x * (2 * b + c - 3 + x * (2 - 1.5 * b - c));
    return x < 2 ? pow(2 - x, 2) * (b * (2 - x) / 6 + c * (1 - x)) : 0;
}

// A sinc in a window of cosines.
static double windowed(double x, double first, double second) {
    return sinc(x) * (1 - first - second + first * cos(M_PI * x) + second * cos(2 * M_PI * x));
}

// flam3 applies the window twice.
static double lanczos(double x, double lobes) {
    return x < lobes ? sinc(x) * pow(sinc(x / lobes), 2) : 0;
}

static double sine_power(double x, double power) {
    return acos(fmin(4 * pow(x, power / M_LN10) - 1, 1));
}

typedef enum { GAUSSIAN, BOX, TRIANGLE, QUADRATIC, CUBIC, WINDOWED, LANCZOS, SINE_POWER } Family;

// clang-format off
const char *const FILTER_SHAPE_NAMES[] = {
    "gaussian", "hermite", "box",
    "triangle", "bell", "bspline",
    "mitchell", "blackman", "catrom",
    "hanning", "hamming", "lanczos3",
    "lanczos2", "quadratic", "mitchell_smooth",
    "sinepow5", "sinepow10", "sinepow15", NULL};

static const struct {
    Family family;
    double support, a, b;
} SHAPES[FILTER_SHAPES] = {
    {GAUSSIAN, 1.5, 0, 0}, {CUBIC, 1, 0, 0}, {BOX, 0.5, 0, 0},
    {TRIANGLE, 1, 0, 0}, {QUADRATIC, 1.5, 0, 0}, {CUBIC, 2, 1, 0},
    {CUBIC, 2, 1.0 / 3, 1.0 / 3}, {WINDOWED, 1, 0.5, 0.08}, {CUBIC, 2, 0, 0.5},
    {WINDOWED, 1, 0.5, 0}, {WINDOWED, 1, 0.46, 0}, {LANCZOS, 3, 0, 0},
    {LANCZOS, 2, 0, 0}, {QUADRATIC, 1.5, 0, 0}, {CUBIC, 2, 0.42, 0.29},
    {SINE_POWER, 1, 5, 0}, {SINE_POWER, 1, 10, 0}, {SINE_POWER, 1, 15, 0}};
// clang-format on

int filter_shape_find(const char *name) {
    for (int shape = 0; shape < FILTER_SHAPES; shape++)
        if (strcasecmp(name, FILTER_SHAPE_NAMES[shape]) == 0)
            return shape;
    return -1;
}

double filter_shape_support(int shape) {
    return SHAPES[shape].support;
}

double filter_shape_at(int shape, double x) {
    const double support = SHAPES[shape].support, a = SHAPES[shape].a, b = SHAPES[shape].b;
    x = fabs(x);
    switch (SHAPES[shape].family) {
    case GAUSSIAN:
        return exp(-2 * x * x);
    case BOX:
        return x <= support;
    case TRIANGLE:
        return fmax(1 - x, 0);
    case QUADRATIC:
        return quadratic_spline(x);
    case CUBIC:
        return cubic(x, a, b);
    case WINDOWED:
        return windowed(x, a, b);
    case LANCZOS:
        return lanczos(x, support);
    default:
        return sine_power(x, a);
    }
}
