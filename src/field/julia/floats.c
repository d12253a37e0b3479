// A Julia set on the GPU: at the centres of pixels, or its mean and spread over each.
#include "field/julia/julia.h"
#include "field/passes.h"
#include "field/spread.h"
#include "gpu/program.h"

// A step reads no texture, so it costs far less than a map does.
static const double BAND_STEPS = 30 * BAND_WORK;

static void set_uniforms(GLuint program, const FieldRequest *request, Point shift) {
    const Fractal *fractal = request->fractal;
    passes_set_locate(program, julia_locate(&request->window), shift);
    program_set_vec2(program, "c", fractal->geometry.julia.x, fractal->geometry.julia.y);
    program_set_vec4(program, "disc", fractal->disc.center.x, fractal->disc.center.y,
                     1 / fractal->disc.radius, 0);
    program_set_float(program, "ceiling", fractal->ceiling);
}

static bool draw_centers(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                         const Target *mask, const Target *target, Error *error) {
    (void)state, (void)mask;
    const GLuint program = program_use_cover(gpu, "field/julia/centers.frag", NULL, error);
    if (!program)
        return false;
    set_uniforms(program, request, shift);
    return bands_cover(gpu, target, BAND_STEPS / request->fractal->ceiling, error);
}

const Method method_julia = {.check = julia_check, .draw = draw_centers};

// Fills `blocks` from the window's top left.
static bool draw_blocks(Gpu *gpu, const FieldRequest *request, Point shift, const Target *blocks,
                        Error *error) {
    static const char constants[] = SHADER_CONSTANT(SPREAD_CODE_MAX)
        SHADER_CONSTANT(JULIA_SAMPLES_MAX) SHADER_CONSTANT(JULIA_STRIDE)
            SHADER_CONSTANT(JULIA_ROUGH_BEND) SHADER_CONSTANT(JULIA_LEVEL_BASE);
    const GLuint program = program_use_cover(gpu, "field/julia/prefiltered.frag", constants, error);
    if (!program)
        return false;
    const JuliaSamples samples = julia_samples(request);
    float offsets[JULIA_SAMPLES_MAX][2];
    for (int i = 0; i < JULIA_SAMPLES_MAX; i++)
        offsets[i][0] = (float)samples.offsets[i].x, offsets[i][1] = (float)samples.offsets[i].y;
    glUniform2fv(glGetUniformLocation(program, "offsets"), JULIA_SAMPLES_MAX, offsets[0]);
    program_set_int(program, "samples", samples.count);
    program_set_float(program, "spread_unit", request->spread_unit);
    set_uniforms(program, request, shift);
    const double steps = 4 * (1 + samples.count) * request->fractal->ceiling;
    return bands_cover(gpu, blocks, BAND_STEPS / steps, error);
}

// Whether the window's lower half is its upper half, turned. z and -z have the same square.
static bool is_symmetric(const FieldRequest *request, Point shift) {
    const Window *window = &request->window;
    const Point center = request->fractal->disc.center;
    const Point middle =
        affine_apply(julia_locate(window),
                     (Point){window->width / 2.0 + shift.x, window->height / 2.0 + shift.y});
    return center.x == 0 && center.y == 0 &&
           hypot(middle.x, middle.y) < 1e-4 * affine_stretch(window->to_scene);
}

// Its state is a target for the blocks, where those cannot go straight into the caller's.
static bool draw_prefiltered(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                             const Target *mask, const Target *target, Error *error) {
    (void)mask;
    const bool turns = is_symmetric(request, shift), in_blocks = field_is_blocks(target);
    if (in_blocks && !turns)
        return draw_blocks(gpu, request, shift, target, error);
    Target *blocks = state;
    const int width = request->window.width, height = request->window.height;
    const int rows = turns ? (height + 1) / 2 : height;
    return target_reserve(gpu, blocks, GL_RGBA32F, (width + 1) / 2, (rows + 1) / 2, error) &&
           draw_blocks(gpu, request, shift, blocks, error) &&
           passes_unfold(gpu, blocks, in_blocks ? blocks->height : rows, target, error);
}

static void release(void *state) {
    target_release(state);
}

static const Method prefiltered = {.check = julia_check,
                                   .state_size = sizeof(Target),
                                   .release = release,
                                   .draw = draw_prefiltered,
                                   .draws_blocks = true};

const Method *julia_method(const FieldRequest *request) {
    // Floats place a point of the set to about 1e-7, which must be a small part of a pixel.
    if (affine_stretch(request->window.to_scene) < 4e-6)
        return &method_julia_tree;
    return request->footprint > 0 ? &prefiltered : &method_julia;
}
