#include "job/render_context.h"

#include "base/cancel.h"
#include "base/memory.h"

void render_context_release(RenderContext *context) {
    for (int i = 0; i < context->worker_count; i++)
        worker_release(&context->workers[i]);
    free(context->workers);
    context->workers = NULL;
    context->worker_count = 0;
}

bool render_context_allot(RenderContext *context, const Workload *load, Error *error) {
    return allotment_make(&context->allotment, &context->request, load, error);
}

static bool fork_workers(RenderContext *context, const PictureParams *params, Error *error) {
    for (int i = 0; i < context->worker_count; i++)
        if (!worker_fork(&context->workers[i], allotment_device(&context->allotment, i), params,
                         context->worker_count, error))
            return false;
    for (int i = 0; i < context->worker_count; i++)
        if (!worker_await(&context->workers[i], error))
            return false;
    return true;
}

static bool start_workers(RenderContext *context, const PictureParams *params, int wanted,
                          Error *error) {
    const int allotted = context->allotment.count;
    if (allotted > 1)
        render_context_release(context);
    if (!context->workers) {
        const int count = wanted < 1 ? 1 : wanted < allotted ? wanted : allotted;
        context->workers = memory_alloc((size_t)count, sizeof *context->workers, error);
        if (!context->workers)
            return false;
        context->worker_count = count;
    }
    const bool ok =
        cancel_check(error) &&
        (allotted > 1 ? fork_workers(context, params, error)
                      : worker_open(context->workers, allotment_device(&context->allotment, 0),
                                    params, error));
    context->warm_up = (GpuCounts){0};
    for (int i = 0; i < context->worker_count; i++) {
        if (*context->workers[i].device.name)
            report_device(&context->report, &context->workers[i].device);
        gpu_counts_add(&context->warm_up, &context->workers[i].counts, 1);
    }
    return ok;
}

bool render_context_open(RenderContext *context, Error *error) {
    return start_workers(context, NULL, context->allotment.device_count, error);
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
    for (int i = 0; i < context->worker_count; i++)
        gpu_counts_add(&all, &context->workers[i].counts, 1);
    GpuCounts steady = all;
    gpu_counts_add(&steady, &context->warm_up, -1);
    report_end(&context->report, &all, &steady);
}
