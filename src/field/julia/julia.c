#include "field/julia/julia.h"

// llvmpipe ends a shader's loops, silently, after 65,535 turns.
enum { DEPTH_MAX = 60000 };
_Static_assert(JULIA_PIXEL_STEPS / JULIA_STRIDE < DEPTH_MAX, "a pixel's samples share those turns");

bool julia_check(const FieldRequest *request, Error *error) {
    const Fractal *fractal = request->fractal;
    if (fractal->field != FIELD_ESCAPE && fractal->field != FIELD_LEVELS)
        return error_input(error, "a Julia set has only the fields escape and levels");
    return fractal->ceiling <= DEPTH_MAX ||
           error_input(error,
                       "a Julia set can be followed for %d steps, not %.0f; use a larger "
                       "escape.precision",
                       DEPTH_MAX, fractal->ceiling);
}

// With the centre they make a Fibonacci lattice, in which no two share a row or a column.
JuliaSamples julia_samples(const FieldRequest *request) {
    const double affordable = JULIA_PIXEL_STEPS / request->fractal->ceiling - 1;
    const bool takes_most = request->quality == QUALITY_BEST && affordable >= JULIA_SAMPLES_MAX;
    const int count = takes_most                    ? JULIA_SAMPLES_MAX
                      : affordable >= JULIA_SAMPLES ? JULIA_SAMPLES
                                                    : 0;
    const Affine m = request->window.to_scene;
    JuliaSamples samples = {.count = count};
    for (int i = 1; i <= count; i++) {
        const Point offset = {remainder(i / (count + 1.0), 1),
                              remainder(i * round(0.382 * (count + 1)) / (count + 1), 1)};
        samples.offsets[i - 1] =
            affine_apply((Affine){m.a, m.b, m.c, m.d, 0, 0},
                         (Point){offset.x * request->footprint, offset.y * request->footprint});
    }
    return samples;
}

Affine julia_locate(const Window *window) {
    Affine locate = window->to_scene;
    locate.e += window->anchor.x;
    locate.f += window->anchor.y;
    return locate;
}
