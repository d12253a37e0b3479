#include "layer/accumulator.h"

bool accumulator_bind(Accumulator *accumulator, Gpu *gpu, GLuint program, int unit, int earlier,
                      int width, int height, Error *error) {
    if (earlier > 0)
        target_swap(&accumulator->mean, &accumulator->previous);
    if (!target_reserve(gpu, &accumulator->mean, GL_RGBA32F, width, height, error))
        return false;
    accumulator_bind_again(accumulator, program, unit, earlier);
    return true;
}

void accumulator_bind_again(const Accumulator *accumulator, GLuint program, int unit, int earlier) {
    program_set_texture(program, "mean_so_far", unit, accumulator->previous.texture);
    program_set_float(program, "mean_share", 1.0 / (earlier + 1));
    target_bind(&accumulator->mean);
}

void accumulator_release(Accumulator *accumulator) {
    target_release(&accumulator->mean);
    target_release(&accumulator->previous);
}
