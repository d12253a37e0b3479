// Making a task's output.
#ifndef JOB_RENDER_H
#define JOB_RENDER_H

#include "job/studio.h"
#include "job/task.h"

typedef struct {
    int chunk;              // frames in a chunk; 0 for the default
    int shard, shard_count; // from 1; both 0 for the whole job
    bool force;
} RenderParams;

// Renders a task of one picture and replaces its output. The caller releases `image`.
bool render_still(Studio *studio, const Task *task, Image *image, Error *error);

// Renders a film, a sequence or a stream.
bool render_film(Studio *studio, const Task *task, const RenderParams *params, Error *error);

#endif
