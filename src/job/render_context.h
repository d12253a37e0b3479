// The workers of a run, started when first needed, and its progress report.
#ifndef JOB_RENDER_CONTEXT_H
#define JOB_RENDER_CONTEXT_H

#include "job/report.h"
#include "job/workers/worker.h"
#include "job/workers/worker_count.h"

// Start from {.request = ..., .report = {.style = ...}}, and call render_context_count_workers().
//
// A lone worker is in this process, and serves one scene after another. Several are forked afresh
// for each scene.
typedef struct {
    WorkerRequest request;
    Report report;
    WorkerCount counts;
    Worker *workers;
    int started;          // of those
    PictureParams params; // as last configured
    GpuCounts warm_up;    // what the workers had done once each had collected two frames
} RenderContext;

void render_context_release(RenderContext *context);

// Settles the number of workers, before any has been started.
bool render_context_count_workers(RenderContext *context, const Workload *load, Error *error);

// Opens each device, and names it.
bool render_context_open(RenderContext *context, Error *error);

// Turns to a scene, with enough workers for that many frames. A fault in its shader shows here.
bool render_context_configure(RenderContext *context, const PictureParams *params, int frames,
                              Error *error);

// Renders one frame. A zeroed image is allocated; the caller releases it even if this fails.
bool render_context_draw(RenderContext *context, int frame, Image *image, Error *error);

// Ends the report, with what the GPUs have done.
void render_context_report_end(RenderContext *context);

#endif
