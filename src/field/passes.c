#include "field/passes.h"

#include "base/cancel.h"
#include "gpu/program.h"

// A few milliseconds on a weak GPU.
static const double BAND_WORK = 3e7;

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

bool passes_cover(Gpu *gpu, int left, int top, int width, int height, double work, Error *error) {
    const int band = 64 * (int)fmin(ceil(BAND_WORK / (64 * work * width)), height);
    for (int row = 0; row < height; row += band) {
        glViewport(left, top + row, width, height - row < band ? height - row : band);
        program_cover(gpu);
        // Waiting keeps the queue short, so that a signal is heeded within a band's time.
        if (band < height) {
            gpu->counts.stalls++;
            glFinish();
        }
        if (!cancel_check(error))
            return false;
    }
    return true;
}
