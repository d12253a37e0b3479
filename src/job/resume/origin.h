// Which version of the renderer began a job, judged by what it has left on disk.
#ifndef JOB_RESUME_ORIGIN_H
#define JOB_RESUME_ORIGIN_H

#include "job/report.h"
#include "job/task.h"

// Loads the task as task_load() does. Unless the request names a renderer, the task takes the one
// that began this very job, or else `usual`. With --force, the files that are to be replaced do not
// count; unfinished chunks and the other frames of a sequence do.
bool origin_load_task(Task *task, const RenderRequest *request, int usual, Error *error);

// The version that began this very job, trying `likely` first; 0 if none did.
int origin_find(const RenderRequest *request, int likely);

// Tells the user if `what` is drawn by an earlier renderer that they did not ask for.
void origin_note(Report *report, const char *what, const RenderRequest *asked, int renderer);

#endif
