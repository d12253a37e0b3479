// The GL context of a run, made when first needed, with its renderer and its progress report.
#ifndef JOB_RENDER_CONTEXT_H
#define JOB_RENDER_CONTEXT_H

#include "job/report.h"
#include "picture/picture.h"

// Start from {.device = ..., .report = {.style = ...}}.
typedef struct {
    const char *device; // for gpu_create()
    Report report;
    Gpu *gpu;
    Picture *picture;
    PictureParams params;    // as last configured
    GpuCounts after_warm_up; // once a pipeline had collected its first two frames
} RenderContext;

void render_context_release(RenderContext *context);

// Makes the context, and names its device, unless that has been done.
bool render_context_open(RenderContext *context, Error *error);

// Opens the context and turns to a scene. A fault in its shader shows here.
bool render_context_configure(RenderContext *context, const PictureParams *params, Error *error);

// Makes an image with the configured size and format.
bool render_context_init_image(const RenderContext *context, Image *image, Error *error);

// Renders one frame. A zeroed image is allocated; the caller releases it even if this fails.
bool render_context_draw(RenderContext *context, int frame, Image *image, Error *error);

// Ends the report, with what the GPU has done.
void render_context_report_end(RenderContext *context);

#endif
