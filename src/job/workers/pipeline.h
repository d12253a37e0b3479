// Frames pass from the workers to the encoders.
//
// Each encoder has a thread and a queue, and takes whole chunks, one after another. A worker draws
// whichever frame is next for the encoder with the least in hand, so even one chunk keeps all
// workers busy.
#ifndef JOB_WORKERS_PIPELINE_H
#define JOB_WORKERS_PIPELINE_H

#include "job/output_file.h"
#include "job/render_context.h"

// One frame, for an encoder. The image lasts only for the call.
typedef struct {
    FrameRange chunk;
    int frame;
    const Image *image;
    const GpuDevice *device; // where a hardware encoder should run
    OutputFile *file;        // this encoder's own, to use as it likes; discarded if left open
} DrawnFrame;

// Takes a chunk's frames in order. It runs on several threads at once, for different chunks.
typedef bool FrameConsumer(const void *user, const DrawnFrame *drawn, Error *error);

typedef struct {
    const FrameSet *frames;
    const FrameRange *chunks; // of those
    int chunk_count;
    FrameConsumer *consume;
    const void *user;
    int encoders_max;  // as in OutputFormat
    bool saves_chunks; // `consume` leaves a chunk safely on disk, which is then reported
    int frames_saved;  // pipeline_run() adds those of each whole chunk
} PipelineWork;

// Renders the chunks with the context's workers, and reports each frame that is taken.
bool pipeline_run(RenderContext *context, PipelineWork *work, Error *error);

// The memory in the queues of `encoders` encoders, which have `frames` frames each.
size_t pipeline_queue_bytes(const Image *image, int encoders, int frames);

#endif
