// Making a task's output.
#ifndef JOB_RENDER_H
#define JOB_RENDER_H

#include "job/render_context.h"
#include "job/task.h"

// Refuses options that the task's format cannot honour.
bool render_check_params(const Task *task, Error *error);

// Also refuses, without `force`, to replace the output or chunks of another job. It writes nothing.
// `*made` says whether, without `force`, this very job has made the output already.
bool render_check(const Task *task, bool *made, Error *error);

// Settles the number of workers for a run of this task alone.
bool render_count_workers(RenderContext *context, const Task *task, Error *error);

// Renders a task of one picture and replaces its output. The caller releases `image`.
bool render_still(RenderContext *context, const Task *task, Image *image, Error *error);

// Stands in for render_film() where render_check() has found the output made.
void render_skip(RenderContext *context, const Task *task);

// Renders, or resumes, a film, sequence or stream that has passed render_check().
bool render_film(RenderContext *context, const Task *task, Error *error);

#endif
