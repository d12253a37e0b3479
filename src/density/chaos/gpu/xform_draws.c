#include "density/chaos/gpu/xform_draws.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "density/chaos/gpu/shader_text.h"

static bool prepare(XformDraws *draws, Gpu *gpu, const XformShader *shader, const char *common,
                    XformDraw *draw, Error *error) {
    if (shader->count > XFORM_NUMBERS_MAX)
        return error_input(error, "an xform and the finals have %d numbers, and the limit is %d",
                           shader->count, XFORM_NUMBERS_MAX);
    char defines[128];
    snprintf(defines, sizeof defines, "%s MORE_NUMBERS=%d", common, shader->count / 4 - 4);
    const ProgramParams params = {.fragment = "density/chaos/chaos.frag",
                                  .defines = defines,
                                  .appendix = buffer_text(&shader->text),
                                  .has_library = true};
    draw->numbers.count = shader->count;
    if (!buffer_check(&shader->text, error) ||
        !memory_reserve(&draws->numbers, &draws->number_capacity,
                        (size_t)draw->numbers.first + (size_t)shader->count, sizeof(float),
                        error) ||
        !(draw->program = program_use(gpu, &params, error)))
        return false;
    memcpy(draws->numbers + draw->numbers.first, shader->numbers,
           (size_t)shader->count * sizeof(float));
    draw->numbers_uniform = glGetUniformLocation(draw->program, "numbers");
    program_set_int(draw->program, "points", 0);
    program_set_int(draw->program, "sources", 1);
    return true;
}

bool xform_draws_prepare(XformDraws *draws, Gpu *gpu, const DensityRequest *request, int across,
                         Error *error) {
    const Flame *flame = request->flame;
    char common[64];
    snprintf(common, sizeof common, "POINTS_ACROSS=%d%s", across,
             flame->factor_count > 0 ? " XAOS" : "");
    bool ok = memory_reserve(&draws->items, &draws->capacity, (size_t)flame->count,
                             sizeof(XformDraw), error);
    for (int i = 0, used = 0; ok && i < flame->count; i++) {
        XformShader shader;
        draws->items[i] = (XformDraw){.numbers.first = used};
        if (flame->xforms[i].weight <= 0)
            continue;
        xform_shader_write(&shader, request, i);
        ok = prepare(draws, gpu, &shader, common, &draws->items[i], error);
        used += shader.count;
        buffer_release(&shader.text);
    }
    return ok;
}

void xform_draws_run(XformDraws *draws, Gpu *gpu, int index, const float step[4]) {
    const XformDraw *draw = &draws->items[index];
    if (!draw->program)
        return;
    float *numbers = draws->numbers + draw->numbers.first;
    memcpy(numbers, step, 4 * sizeof *step);
    glUseProgram(draw->program);
    glUniform4fv(draw->numbers_uniform, draw->numbers.count / 4, numbers);
    program_cover(gpu);
}

void xform_draws_release(XformDraws *draws) {
    free(draws->items);
    free(draws->numbers);
}
