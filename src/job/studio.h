// The one GL context of a run, made when first needed, and the pipeline that frames leave it by.
#ifndef JOB_STUDIO_H
#define JOB_STUDIO_H

#include "job/report.h"
#include "picture/picture.h"

// Start from {.device = ..., .report = {.style = ...}}.
typedef struct {
    const char *device; // for gpu_create()
    Report report;
    Gpu *gpu;
    Picture *picture;
    PictureParams params; // as last configured
    GpuCounts warm;       // once the first two frames of the last studio_run() were collected
} Studio;

// Takes frames in order, on a thread of its own. The image lasts only for the call.
typedef bool FrameSink(void *context, int frame, const Image *image, Error *error);

void studio_release(Studio *studio);

// Makes the context, and names its device, unless that has been done.
bool studio_open(Studio *studio, Error *error);

// Opens the studio and turns to a scene. A fault in its shader shows here.
bool studio_configure(Studio *studio, const PictureParams *params, Error *error);

// Makes an image with the configured size and format.
bool studio_init_image(const Studio *studio, Image *image, Error *error);

// Renders one frame into a new image, which the caller releases whether or not this succeeds.
bool studio_draw(Studio *studio, int frame, Image *image, Error *error);

// Renders the frames on this thread while `sink` works on another, and reports each that it takes.
bool studio_run(Studio *studio, const int *frames, int count, FrameSink *sink, void *context,
                Error *error);

// The memory that studio_run() holds for `count` frames.
size_t studio_queue_bytes(const Image *image, int count);

// Ends the report, with what the GPU has done.
void studio_report_end(Studio *studio);

#endif
