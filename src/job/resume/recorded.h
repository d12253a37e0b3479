// Recording a job before it is rendered, so that tasks in a queue are safe from edits to its files.
#ifndef JOB_RESUME_RECORDED_H
#define JOB_RESUME_RECORDED_H

#include "job/task.h"

// Begins the job of a task that has passed render_check(), unless it has begun.
bool recorded_begin(const Task *task, Error *error);

// Start from {0}.
typedef struct {
    Recipe recipe;
    Snapshot files;
} RecordedInputs;

// Points the request at the files as its job recorded them or, if that has ended, as its film did.
// With neither, it is left alone. The inputs must outlive it.
bool recorded_use(RenderRequest *request, RecordedInputs *inputs, Error *error);

void recorded_release(RecordedInputs *inputs);

#endif
