#include "job/render_context.h"

#include "base/cancel.h"
#include "base/memory.h"

void render_context_release(RenderContext *context) {
    for (int i = 0; i < context->started; i++)
        worker_release(&context->workers[i]);
    free(context->workers);
    context->workers = NULL;
    context->started = 0;
}

bool render_context_count_workers(RenderContext *context, const Workload *load, Error *error) {
    return worker_count_choose(&context->counts, &context->request, load, error);
}

static bool fork_workers(RenderContext *context, const PictureParams *params, Error *error) {
    for (int i = 0; i < context->started; i++)
        if (!worker_fork(&context->workers[i], worker_count_device(&context->counts, i), params,
                         context->started, error))
            return false;
    for (int i = 0; i < context->started; i++)
        if (!worker_await(&context->workers[i], error))
            return false;
    return true;
}

static bool start_workers(RenderContext *context, const PictureParams *params, int wanted,
                          Error *error) {
    const int chosen = context->counts.count;
    if (chosen > 1)
        render_context_release(context);
    if (!context->workers) {
        const int count = wanted < 1 ? 1 : wanted < chosen ? wanted : chosen;
        context->workers = memory_alloc((size_t)count, sizeof *context->workers, error);
        if (!context->workers)
            return false;
        context->started = count;
    }
    const bool ok =
        cancel_check(error) &&
        (chosen > 1 ? fork_workers(context, params, error)
                    : worker_open(context->workers, worker_count_device(&context->counts, 0),
                                  params, error));
    context->warm_up = (GpuCounts){0};
    for (int i = 0; i < context->started; i++) {
        if (*context->workers[i].device.name)
            report_device(&context->report, &context->workers[i].device);
        gpu_counts_add(&context->warm_up, &context->workers[i].counts, 1);
    }
    return ok;
}

bool render_context_open(RenderContext *context, Error *error) {
    return start_workers(context, NULL, context->counts.device_count, error);
}

bool render_context_configure(RenderContext *context, const PictureParams *params, int frames,
                              Error *error) {
    context->params = *params;
    return start_workers(context, params, frames, error);
}

bool render_context_draw(RenderContext *context, int frame, Image *image, Error *error) {
    if (!image->planes[0] && !worker_init_image(&context->params, image, error))
        return false;
    worker_start(context->workers, frame);
    return worker_collect(context->workers, image, error) && cancel_check(error);
}

void render_context_report_end(RenderContext *context) {
    GpuCounts all = {0};
    for (int i = 0; i < context->started; i++)
        gpu_counts_add(&all, &context->workers[i].counts, 1);
    GpuCounts steady = all;
    gpu_counts_add(&steady, &context->warm_up, -1);
    report_end(&context->report, &all, &steady);
}
