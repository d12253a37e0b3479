#include "field/passes.h"

#include "field/method.h"
#include "gpu/program.h"

const char *passes_filter_defines(const Gpu *gpu) {
    const GpuDevice *device = gpu_device(gpu);
    if (device->coarse_weights)
        return "OWN_FILTER COARSE_WEIGHTS";
    return device->float_filter ? "" : "OWN_FILTER";
}

void passes_set_filter(const Gpu *gpu, const Target *target) {
    target_set_filter(target, *passes_filter_defines(gpu) ? GL_NEAREST : GL_LINEAR);
}

void passes_set_locate(GLuint program, Affine locate, Point shift) {
    const Point origin = affine_apply(locate, shift);
    program_set_vec4(program, "locate_linear", locate.a, locate.c, locate.b, locate.d);
    program_set_vec2(program, "locate_shift", origin.x, origin.y);
}

bool passes_unfold(Gpu *gpu, const Target *blocks, int rows, const Target *target, Error *error) {
    const char *defines = field_is_blocks(target) ? "BLOCKS" : NULL;
    const GLuint program = program_use_cover(gpu, "field/unfold.frag", defines, error);
    if (!program)
        return false;
    program_set_texture(program, "blocks", 0, blocks->texture);
    program_set_vec2(program, "size", target->width, target->height);
    program_set_float(program, "rows", rows);
    target_bind(target);
    program_cover(gpu);
    return true;
}
