// A Julia set at the centres of pixels, on the GPU. A view too small for floats goes to doubles.c.
#include "field/julia/julia.h"
#include "field/passes.h"
#include "gpu/program.h"

static bool draw(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error) {
    if (!julia_fits_floats(&request->window))
        return method_julia_tree.draw(state, gpu, request, shift, mask, target, error);
    const GLuint program =
        program_use(gpu, &(ProgramParams){.fragment = "field/julia/centers.frag"}, error);
    if (!program)
        return false;
    julia_set_uniforms(program, request, shift);
    target_bind(target);
    return passes_cover(gpu, 0, 0, target->width, target->height,
                        request->fractal->ceiling * JULIA_STEP_WORK, error);
}

const Method method_julia = {.check = julia_check, .draw = draw};
