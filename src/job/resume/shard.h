// Rendering one process's share of a job, which can be resumed: without --shard, all of it.
#ifndef JOB_RESUME_SHARD_H
#define JOB_RESUME_SHARD_H

#include "job/render_context.h"
#include "job/task.h"

// The context must be configured for the task, and the output's folder made.
bool shard_render(RenderContext *context, const Task *task, Error *error);

#endif
