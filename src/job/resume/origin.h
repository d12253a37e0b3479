// Which output version began a job, judged by what it has left on disk.
#ifndef JOB_RESUME_ORIGIN_H
#define JOB_RESUME_ORIGIN_H

#include "job/report.h"
#include "job/task.h"

// Loads the task as task_load() does, but with the version that began this very job, if one did and
// the request names no other. With --force, the files that are to be replaced do not count;
// unfinished chunks and the other frames of a sequence do.
bool origin_load_task(Task *task, const RenderRequest *request, Error *error);

// That version, trying the request's own first; NULL if none began the job.
const OutputVersion *origin_find(const RenderRequest *request);

// Tells the user if `what` is drawn as an earlier version that they did not ask for.
void origin_note(Report *report, const char *what, const RenderRequest *asked, int renderer);

#endif
