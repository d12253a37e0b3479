#include "job/render_context.h"

#include "base/cancel.h"

void render_context_release(RenderContext *context) {
    picture_destroy(context->picture);
    gpu_destroy(context->gpu);
    context->picture = NULL;
    context->gpu = NULL;
}

bool render_context_open(RenderContext *context, Error *error) {
    if (!context->gpu) {
        context->gpu = gpu_create(context->device, error);
        if (!context->gpu)
            return false;
        report_device(&context->report, gpu_device(context->gpu));
    }
    if (!context->picture)
        context->picture = picture_create(context->gpu, error);
    return context->picture != NULL;
}

bool render_context_configure(RenderContext *context, const PictureParams *params, Error *error) {
    if (!cancel_check(error) || !render_context_open(context, error))
        return false;
    context->params = *params;
    const bool ok = picture_configure(context->picture, params, error);
    context->after_warm_up = context->gpu->counts;
    return ok;
}

bool render_context_init_image(const RenderContext *context, Image *image, Error *error) {
    const VideoSettings *video = scene_video(context->params.scene);
    return image_init(image, context->params.format, video->width, video->height, error);
}

bool render_context_draw(RenderContext *context, int frame, Image *image, Error *error) {
    return (image->planes[0] || render_context_init_image(context, image, error)) &&
           picture_start(context->picture, frame, error) &&
           picture_collect(context->picture, image, error) && cancel_check(error);
}

void render_context_report_end(RenderContext *context) {
    const GpuCounts *all = &context->gpu->counts, *after_warm_up = &context->after_warm_up;
    const GpuCounts steady = {.compiles = all->compiles - after_warm_up->compiles,
                              .allocations = all->allocations - after_warm_up->allocations,
                              .draws = all->draws - after_warm_up->draws,
                              .stalls = all->stalls - after_warm_up->stalls};
    report_end(&context->report, all, &steady);
}
