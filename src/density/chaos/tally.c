#include "density/chaos/tally.h"

#include "base/memory.h"
#include "density/chaos/tuning.h"

bool tally_begin(ChaosTally *tally, Gpu *gpu, const DensityRequest *request, Error *error) {
    const int supersample = request->supersample;
    const int width = request->window.width / supersample,
              height = request->window.height / supersample;
    tally->gpu = gpu;
    tally->is_on_device = device_histogram_suits(gpu_device(gpu), width, height, supersample);
    return tally->is_on_device
               ? device_histogram_reset(&tally->device, gpu, width, height, supersample, error)
               : counts_reset(&tally->counts, width, height, supersample, error);
}

void tally_set_palette(ChaosTally *tally, const Color *palette) {
    for (int i = 0; i < DENSITY_COLORS; i++) {
        const float levels[] = {palette[i].red, palette[i].green, palette[i].blue};
        for (int k = 0; k < 3; k++)
            tally->colors[i][k] = (uint8_t)lroundf(255 * levels[k]);
    }
}

bool tally_add(ChaosTally *tally, const Target *points, Error *error) {
    if (tally->is_on_device)
        return device_histogram_add(&tally->device, tally->gpu, points, tally->colors[0], error);
    const size_t count = (size_t)points->width * (size_t)points->height;
    if (!memory_reserve(&tally->points, &tally->capacity, count + PREFETCH_DISTANCE,
                        sizeof(ChaosPoint), error))
        return false;

    tally->gpu->counts.stalls++;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, points->framebuffer);
    glReadPixels(0, 0, points->width, points->height, GL_RGBA_INTEGER, GL_UNSIGNED_INT,
                 tally->points);
    return gpu_check(tally->gpu, "playing the chaos game", error) &&
           counts_add(&tally->counts, tally->points, count, tally->colors[0], error);
}

void tally_end(ChaosTally *tally) {
    counts_finish(&tally->counts);
}

bool tally_expose(const ChaosTally *tally, const Exposure *exposure, Tile part,
                  const Target *target, Error *error) {
    return tally->is_on_device
               ? device_histogram_expose(&tally->device, tally->gpu, exposure, part, target, error)
               : exposure_apply(exposure, counts_read, &tally->counts, part, target, error);
}

void tally_release(ChaosTally *tally) {
    device_histogram_release(&tally->device);
    free(tally->points);
    counts_release(&tally->counts);
}
