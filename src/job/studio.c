#include "job/studio.h"

#include "base/cancel.h"

void studio_release(Studio *studio) {
    picture_destroy(studio->picture);
    gpu_destroy(studio->gpu);
    studio->picture = NULL;
    studio->gpu = NULL;
}

bool studio_open(Studio *studio, Error *error) {
    if (!studio->gpu) {
        studio->gpu = gpu_create(studio->device, error);
        if (!studio->gpu)
            return false;
        report_device(&studio->report, gpu_device(studio->gpu));
    }
    if (!studio->picture)
        studio->picture = picture_create(studio->gpu, error);
    return studio->picture != NULL;
}

bool studio_configure(Studio *studio, const PictureParams *params, Error *error) {
    if (!cancel_check(error) || !studio_open(studio, error))
        return false;
    studio->params = *params;
    const bool ok = picture_configure(studio->picture, params, error);
    studio->warm = *gpu_counts(studio->gpu);
    return ok;
}

bool studio_init_image(const Studio *studio, Image *image, Error *error) {
    const VideoSettings *film = scene_video(studio->params.scene);
    return image_init(image, studio->params.format, film->width, film->height, error);
}

bool studio_draw(Studio *studio, int frame, Image *image, Error *error) {
    return studio_init_image(studio, image, error) &&
           picture_start(studio->picture, frame, error) &&
           picture_collect(studio->picture, image, error) && cancel_check(error);
}

void studio_report_end(Studio *studio) {
    const GpuCounts *all = gpu_counts(studio->gpu), *warm = &studio->warm;
    const GpuCounts steady = {.compiles = all->compiles - warm->compiles,
                              .allocations = all->allocations - warm->allocations,
                              .draws = all->draws - warm->draws,
                              .stalls = all->stalls - warm->stalls};
    report_end(&studio->report, all, &steady);
}
