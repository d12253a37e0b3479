// From chunks to the output. The job's manifest must have been read, and its chunks scanned.
#ifndef JOB_RESUME_ASSEMBLE_H
#define JOB_RESUME_ASSEMBLE_H

#include "job/resume/receipts.h"

// Joins the chunks, verifies the film, puts it in place and removes the job, whose lock must be
// taken. Fails, naming them, if some chunks are not done.
bool assemble_output(JobDir *job, bool force, Error *error);

// Writes a film of the chunks that are done at `path`, and leaves the job alone.
bool assemble_partial(JobDir *job, const char *path, bool force, Error *error);

#endif
