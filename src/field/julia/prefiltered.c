// A Julia set's mean and spread over each pixel, on the GPU, in blocks of 2 by 2 pixels.
#include "field/julia/julia.h"
#include "field/passes.h"
#include "field/spread.h"
#include "gpu/program.h"

// Fills `blocks` from the window's top left.
static bool draw_blocks(Gpu *gpu, const FieldRequest *request, Point shift, const Target *blocks,
                        Error *error) {
    static const char constants[] = SHADER_CONSTANT(SPREAD_CODE_MAX)
        SHADER_CONSTANT(JULIA_SAMPLES_MAX) SHADER_CONSTANT(JULIA_STRIDE)
            SHADER_CONSTANT(JULIA_ROUGH_BEND) SHADER_CONSTANT(JULIA_LEVEL_BASE);
    const ProgramParams params = {.fragment = "field/julia/prefiltered.frag", .defines = constants};
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return false;
    const JuliaSamples samples = julia_samples(request);
    float offsets[JULIA_SAMPLES_MAX][2];
    for (int i = 0; i < JULIA_SAMPLES_MAX; i++)
        offsets[i][0] = (float)samples.offsets[i].x, offsets[i][1] = (float)samples.offsets[i].y;
    glUniform2fv(glGetUniformLocation(program, "offsets"), JULIA_SAMPLES_MAX, offsets[0]);
    program_set_int(program, "samples", samples.count);
    program_set_float(program, "spread_unit", request->spread_unit);
    julia_set_uniforms(program, request, shift);
    target_bind(blocks);
    const double steps = 4 * (1 + samples.count) * request->fractal->ceiling;
    return passes_cover(gpu, 0, 0, blocks->width, blocks->height, steps * JULIA_STEP_WORK, error);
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
static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    (void)mask;
    const bool turns = is_symmetric(request, shift), in_blocks = field_is_blocks(target);
    if (in_blocks && !turns)
        return draw_blocks(gpu, request, shift, target, error);
    Target *blocks = state;
    const int width = request->window.width, height = request->window.height;
    const int rows = turns ? (height + 1) / 2 : height;
    if (!target_reserve(gpu, blocks, GL_RGBA32F, (width + 1) / 2, (rows + 1) / 2, error) ||
        !draw_blocks(gpu, request, shift, blocks, error))
        return false;
    const ProgramParams params = {.fragment = "field/julia/unfold.frag",
                                  .defines = in_blocks ? "BLOCKS" : NULL};
    const GLuint program = program_use(gpu, &params, error);
    if (!program)
        return false;
    program_set_texture(program, "blocks", 0, blocks->texture);
    program_set_vec2(program, "size", target->width, target->height);
    program_set_float(program, "rows", in_blocks ? blocks->height : rows);
    target_bind(target);
    program_cover(gpu);
    return true;
}

static void release(void *state) {
    target_release(state);
}

const Method method_julia_prefiltered = {.check = julia_check,
                                         .state_size = sizeof(Target),
                                         .release = release,
                                         .draw = draw,
                                         .draws_blocks = true};
