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

// The frames in each chunk, but the last, of a new job.
int render_chunk_length(const Task *task, const RenderParams *params);

// Whether a chunk falls to this shard.
bool render_is_dealt(const Task *task, const RenderParams *params, int index);

// Refuses options that the task's format cannot honour.
bool render_check_params(const Task *task, const RenderParams *params, Error *error);

// Also refuses, without `force`, to replace the output or chunks of another job. It writes nothing.
// `*made` says whether, without `force`, this very job has made the output already.
bool render_check(const Task *task, const RenderParams *params, bool *made, Error *error);

// Clears away what a job that was killed just as it finished has left of its folder.
void render_tidy(const Task *task);

// Renders a task of one picture and replaces its output. The caller releases `image`.
bool render_still(Studio *studio, const Task *task, Image *image, Error *error);

// Renders, or resumes, a film, sequence or stream that has passed render_check().
bool render_film(Studio *studio, const Task *task, const RenderParams *params, Error *error);

#endif
