#include "density/chaos/gpu/device_blur.h"

#include "gpu/bands.h"
#include "gpu/program.h"

enum { DRAW_PIXELS = 1 << 22 };

static GLuint use(Gpu *gpu, const char *file, const Target *source, Error *error) {
    const ProgramParams params = {.fragment = file,
                                  .defines = SHADER_CONSTANT(BLUR_MASK) SHADER_CONSTANT(BLUR_STEPS)
                                      SHADER_CONSTANT(BLUR_OWN_VARIANCE)
                                          SHADER_CONSTANT(BLUR_HALVING_VARIANCE)};
    const GLuint program = program_use(gpu, &params, error);
    if (program) {
        program_set_texture(program, "source", 0, source->texture);
        program_set_vec2(program, "source_size", source->width, source->height);
    }
    return program;
}

static bool fill(Gpu *gpu, Target *target, int width, int height, Error *error) {
    if (!target_reserve(gpu, target, GL_RGBA32F, width, height, error))
        return false;
    return bands_cover(gpu, target, DRAW_PIXELS, error);
}

const Target *device_blur_apply(DeviceBlur *blur, Gpu *gpu, const BlurLaw *law,
                                const Target *exposed, Error *error) {
    const int halvings = blur_halvings(law);
    for (int level = 0; level < halvings; level++) {
        const Target *source = level ? &blur->halves[level - 1] : exposed;
        if (!use(gpu, "density/chaos/halve.frag", source, error) ||
            !fill(gpu, &blur->halves[level], (source->width + 1) / 2, (source->height + 1) / 2,
                  error))
            return NULL;
    }
    for (int level = halvings; level >= 0; level--) {
        const Target *source = level ? &blur->halves[level - 1] : exposed;
        const GLuint program = use(gpu, "density/chaos/spread.frag", source, error);
        if (!program)
            return NULL;
        program_set_int(program, "has_coarser", level < halvings);
        program_set_texture(program, "coarser", 1,
                            (level < halvings ? &blur->spread[level + 1] : source)->texture);
        if (!fill(gpu, &blur->spread[level], source->width, source->height, error))
            return NULL;
    }
    return halvings < 0 ? exposed : &blur->spread[0];
}

void device_blur_release(DeviceBlur *blur) {
    for (int level = 0; level <= BLUR_HALVINGS_MAX; level++) {
        target_release(&blur->spread[level]);
        if (level < BLUR_HALVINGS_MAX)
            target_release(&blur->halves[level]);
    }
}
