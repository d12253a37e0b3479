// Escape time under z^2 + c, which takes the place of the inverse maps in the definition.
#include "field/inverse.h"
#include "field/passes.h"
#include "field/rows.h"
#include "gpu/program.h"

// llvmpipe ends a shader's loops, silently, after 65,535 turns.
enum { DEPTH_MAX = 60000 };

static bool check(const FieldRequest *request, Error *error) {
    const Fractal *fractal = request->fractal;
    if (fractal->field != FIELD_ESCAPE && fractal->field != FIELD_LEVELS)
        return error_input(error, "a Julia set has only the fields escape and levels");
    return fractal->ceiling <= DEPTH_MAX ||
           error_input(error,
                       "a Julia set can be followed for %d steps, not %.0f; use a larger "
                       "escape.precision",
                       DEPTH_MAX, fractal->ceiling);
}

static Affine locate_in_scene(const Window *window) {
    Affine locate = window->to_scene;
    locate.e += window->anchor.x;
    locate.f += window->anchor.y;
    return locate;
}

static double square_in_disc(Disc disc, Point z) {
    return point_square((Point){z.x - disc.center.x, z.y - disc.center.y}) /
           (disc.radius * disc.radius);
}

static double escape_time(const Fractal *fractal, Point z) {
    const Point c = fractal->geometry.julia;
    double before = square_in_disc(fractal->disc, z);
    if (before >= 1)
        return 0;
    for (int count = 0; count < fractal->ceiling; count++) {
        z = (Point){z.x * z.x - z.y * z.y + c.x, 2 * z.x * z.y + c.y};
        const double after = square_in_disc(fractal->disc, z);
        if (after >= 1)
            return fmin(count + inverse_residual(before, after), fractal->ceiling);
        before = after;
    }
    return fractal->ceiling;
}

static bool run(const void *context, Point start, Point step, int count, float *samples,
                Error *error) {
    (void)error;
    for (int i = 0; i < count; i++)
        samples[i] =
            (float)escape_time(context, (Point){start.x + i * step.x, start.y + i * step.y});
    return true;
}

static bool draw_in_doubles(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                            const Target *mask, const Target *target, Error *error) {
    (void)state, (void)gpu, (void)mask;
    return rows_draw(run, request->fractal, locate_in_scene(&request->window), shift, target,
                     error);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    // Floats place a point of the set to about 1e-7, which must be a small part of a pixel.
    if (affine_stretch(request->window.to_scene) < 4e-6)
        return draw_in_doubles(state, gpu, request, shift, mask, target, error);
    const Fractal *fractal = request->fractal;
    const GLuint program =
        program_use(gpu, &(ProgramParams){.fragment = "field/julia.frag"}, error);
    if (!program)
        return false;
    passes_set_locate(program, locate_in_scene(&request->window), shift);
    program_set_vec2(program, "c", fractal->geometry.julia.x, fractal->geometry.julia.y);
    program_set_vec4(program, "disc", fractal->disc.center.x, fractal->disc.center.y,
                     1 / fractal->disc.radius, 0);
    program_set_float(program, "ceiling", fractal->ceiling);
    target_bind(target);
    // A turn of this loop reads no texture, so it costs far less than a map in a buffer pass.
    return passes_cover(gpu, 0, 0, target->width, target->height, fractal->ceiling / 30, error);
}

const Method method_julia = {.check = check, .draw = draw};
const Method method_julia_tree = {.check = check, .draw = draw_in_doubles};
