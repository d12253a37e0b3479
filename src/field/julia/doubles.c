// A Julia set on the CPU, in doubles: the reference, and the way to draw a deep zoom.
#include "field/inverse.h"
#include "field/julia/julia.h"
#include "field/rows.h"
#include "field/spread.h"

typedef struct {
    const FieldRequest *request;
    JuliaSamples samples;
    double smooth_stretch; // a pixel whose orbit stretches it less is not rough
} JuliaRows;

static double square_in_disc(Disc disc, Point z) {
    return point_square((Point){z.x - disc.center.x, z.y - disc.center.y}) /
           (disc.radius * disc.radius);
}

// `stretch` is the square of the most that the orbit magnifies its start while it is near the set.
static double escape_time(const Fractal *fractal, Point z, double *stretch) {
    const Point c = fractal->geometry.julia;
    double before = square_in_disc(fractal->disc, z), derivative = 1;
    *stretch = 0;
    if (before >= 1)
        return 0;
    for (int count = 0; count < fractal->ceiling; count++) {
        const double square = point_square(z);
        if (square < JULIA_NEAR * JULIA_NEAR && derivative > *stretch)
            *stretch = derivative;
        derivative *= 4 * square;
        z = (Point){z.x * z.x - z.y * z.y + c.x, 2 * z.x * z.y + c.y};
        const double after = square_in_disc(fractal->disc, z);
        if (after >= 1)
            return fmin(count + inverse_residual(before, after), fractal->ceiling);
        before = after;
    }
    return fractal->ceiling;
}

static float prefiltered_time(const JuliaRows *rows, Point z) {
    const Fractal *fractal = rows->request->fractal;
    double stretch, sum = 0, squares = 0;
    const double first = log2(JULIA_LEVEL_BASE + escape_time(fractal, z, &stretch));
    const int more = stretch > rows->smooth_stretch ? rows->samples.count : 0;
    for (int i = 0; i < more; i++) {
        const Point moved = {z.x + rows->samples.offsets[i].x, z.y + rows->samples.offsets[i].y};
        const double level = log2(JULIA_LEVEL_BASE + escape_time(fractal, moved, &stretch)) - first;
        sum += level / (more + 1);
        squares += level * level / (more + 1);
    }
    return spread_pack((float)fmax(exp2(first + sum) - JULIA_LEVEL_BASE, 0),
                       (float)(sqrt(fmax(squares - sum * sum, 0)) / rows->request->spread_unit));
}

static bool run(const void *context, Point start, Point step, int count, float *times,
                Error *error) {
    (void)error;
    const JuliaRows *rows = context;
    for (int i = 0; i < count; i++) {
        const Point z = {start.x + i * step.x, start.y + i * step.y};
        double stretch;
        times[i] = rows->request->footprint > 0
                       ? prefiltered_time(rows, z)
                       : (float)escape_time(rows->request->fractal, z, &stretch);
    }
    return true;
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)state, (void)gpu, (void)mask;
    const double side = request->footprint * affine_stretch(request->window.to_scene);
    const JuliaRows rows = {request, julia_samples(request),
                            pow(JULIA_ROUGH_SIZE / (side + 1e-150), 2)};
    return rows_draw(run, &rows, julia_locate(&request->window), shift, target, error);
}

const Method method_julia_tree = {.check = julia_check, .draw = draw};
