// Escape time under z^2 + c, which takes the place of the inverse maps in the definition.
#include "field/inverse.h"
#include "field/passes.h"
#include "field/rows.h"
#include "field/spread.h"
#include "gpu/program.h"

// llvmpipe ends a shader's loops, silently, after 65,535 turns.
enum { DEPTH_MAX = 60000 };

// A pixel is rough if an orbit magnifies it to this size; a lower one is slower, and smoother. It
// then takes so many more samples, or at the best quality the most. Both are multiples of 4.
#define ROUGH_SIZE 1.0
#define JULIA_SAMPLES 4
#define JULIA_SAMPLES_MAX 12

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

// As in julia.frag.
static double escape_time(const Fractal *fractal, Point z, double *stretch) {
    const Point c = fractal->geometry.julia;
    double before = square_in_disc(fractal->disc, z), derivative = 1;
    *stretch = 0;
    if (before >= 1)
        return 0;
    for (int count = 0; count < fractal->ceiling; count++) {
        const double square = point_square(z);
        *stretch = square < 4 && derivative > *stretch ? derivative : *stretch;
        derivative *= 4 * square;
        z = (Point){z.x * z.x - z.y * z.y + c.x, 2 * z.x * z.y + c.y};
        const double after = square_in_disc(fractal->disc, z);
        if (after >= 1)
            return fmin(count + inverse_residual(before, after), fractal->ceiling);
        before = after;
    }
    return fractal->ceiling;
}

// The further samples that a rough pixel takes.
typedef struct {
    const FieldRequest *request;
    int count;
    Point offsets[JULIA_SAMPLES_MAX]; // in the plane
    double smooth_stretch;            // a pixel whose orbit stretches it less is not rough
} JuliaSamples;

// With the centre they make a Fibonacci lattice, in which no two share a row or a column.
static JuliaSamples samples_of(const FieldRequest *request) {
    const int wanted = request->quality == QUALITY_BEST ? JULIA_SAMPLES_MAX : JULIA_SAMPLES;
    const Affine m = request->window.to_scene;
    const double side = request->footprint * affine_stretch(m);
    JuliaSamples samples = {
        .request = request,
        .count =
            (int)fmin(wanted, 4 * fmax(floor(DEPTH_MAX / (request->fractal->ceiling + 8)) - 1, 0)),
        .smooth_stretch = pow(ROUGH_SIZE / (side + 1e-150), 2)};
    for (int i = 1; i <= samples.count; i++) {
        const Point offset = {remainder(i / (wanted + 1.0), 1),
                              remainder(i * round(0.382 * (wanted + 1)) / (wanted + 1), 1)};
        samples.offsets[i - 1] =
            affine_apply((Affine){m.a, m.b, m.c, m.d, 0, 0},
                         (Point){offset.x * request->footprint, offset.y * request->footprint});
    }
    return samples;
}

static float prefiltered_time(const JuliaSamples *samples, Point z) {
    const Fractal *fractal = samples->request->fractal;
    double stretch, sum = 0, squares = 0;
    const double first = log2(2 + escape_time(fractal, z, &stretch));
    const int more = stretch > samples->smooth_stretch ? samples->count : 0;
    for (int i = 0; i < more; i++) {
        const Point moved = {z.x + samples->offsets[i].x, z.y + samples->offsets[i].y};
        const double level = log2(2 + escape_time(fractal, moved, &stretch)) - first;
        sum += level / (more + 1);
        squares += level * level / (more + 1);
    }
    return spread_pack((float)fmax(exp2(first + sum) - 2, 0),
                       (float)(sqrt(fmax(squares - sum * sum, 0)) / samples->request->spread_unit));
}

static bool run(const void *context, Point start, Point step, int count, float *times,
                Error *error) {
    (void)error;
    const JuliaSamples *samples = context;
    for (int i = 0; i < count; i++) {
        const Point z = {start.x + i * step.x, start.y + i * step.y};
        double stretch;
        times[i] = samples->request->footprint > 0
                       ? prefiltered_time(samples, z)
                       : (float)escape_time(samples->request->fractal, z, &stretch);
    }
    return true;
}

static bool draw_in_doubles(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                            const Target *mask, const Target *target, Error *error) {
    (void)state, (void)gpu, (void)mask;
    const JuliaSamples samples = samples_of(request);
    return rows_draw(run, &samples, locate_in_scene(&request->window), shift, target, error);
}

static void set_samples(GLuint program, const JuliaSamples *samples) {
    float offsets[JULIA_SAMPLES_MAX / 2][4];
    for (int i = 0; i < JULIA_SAMPLES_MAX; i++) {
        offsets[i / 4 * 2][i % 4] = (float)samples->offsets[i].x;
        offsets[i / 4 * 2 + 1][i % 4] = (float)samples->offsets[i].y;
    }
    glUniform4fv(glGetUniformLocation(program, "offsets"), JULIA_SAMPLES_MAX / 2, offsets[0]);
    program_set_int(program, "samples", samples->count);
    program_set_float(program, "smooth_stretch", samples->smooth_stretch);
    program_set_float(program, "spread_unit", samples->request->spread_unit);
}

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    // Floats place a point of the set to about 1e-7, which must be a small part of a pixel.
    if (affine_stretch(request->window.to_scene) < 4e-6)
        return draw_in_doubles(state, gpu, request, shift, mask, target, error);
    const Fractal *fractal = request->fractal;
    const bool prefilters = request->footprint > 0;
    const ProgramParams params = {.fragment = "field/julia.frag",
                                  .defines = prefilters
                                                 ? "PREFILTER" SHADER_CONSTANT(SPREAD_CODE_MAX)
                                                       SHADER_CONSTANT(JULIA_SAMPLES_MAX)
                                                 : SHADER_CONSTANT(SPREAD_CODE_MAX)};
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return false;
    const JuliaSamples samples = samples_of(request);
    if (prefilters)
        set_samples(program, &samples);
    passes_set_locate(program, locate_in_scene(&request->window), shift);
    program_set_vec2(program, "c", fractal->geometry.julia.x, fractal->geometry.julia.y);
    program_set_vec4(program, "disc", fractal->disc.center.x, fractal->disc.center.y,
                     1 / fractal->disc.radius, 0);
    program_set_float(program, "ceiling", fractal->ceiling);
    target_bind(target);
    // A turn of this loop reads no texture, so it costs far less than a map in a buffer pass.
    return passes_cover(gpu, 0, 0, target->width, target->height,
                        fractal->ceiling * (1 + prefilters * samples.count) / 30, error);
}

const Method method_julia = {.check = check, .draw = draw};
const Method method_julia_tree = {.check = check, .draw = draw_in_doubles};
