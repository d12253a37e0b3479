// Rendering a film or a sequence as a job that can be resumed and shared.
#ifndef JOB_CHUNKED_H
#define JOB_CHUNKED_H

#include "job/job.h"
#include "job/render.h"

void chunked_name_job(const Task *task, Job *job);

// The studio must be configured for the task, and the output's folder made.
bool chunked_render(Studio *studio, const Task *task, const RenderParams *params, Error *error);

#endif
