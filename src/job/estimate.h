// What a render would cost, from a few sampled frames.
#ifndef JOB_ESTIMATE_H
#define JOB_ESTIMATE_H

#include "job/render_context.h"
#include "job/task.h"

// For the job or its shard, from the start, on this machine.
typedef struct {
    int frames, chunks, sampled;
    int jobs;
    int chunk_frames; // in each chunk but the last
    double seconds;
    double memory, size; // bytes: all processes at their peak, and the output
} Estimate;

// Samples with one worker, and scales to the context's workers. Writes nothing to any disk.
bool estimate_render(RenderContext *context, const Task *task, Estimate *estimate, Error *error);

#endif
