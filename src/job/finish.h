// From chunks to the output. The job's record must have been read.
#ifndef JOB_FINISH_H
#define JOB_FINISH_H

#include "job/chunk.h"

// Joins the chunks, verifies the film, puts it in place and removes the job, whose lock must be
// taken. Fails, naming them, if the survey has chunks that are not done.
bool finish_job(Job *job, const Survey *survey, bool force, Error *error);

// Writes a film of the chunks that are done at `path`, and leaves the job alone.
bool finish_partly(Job *job, const Survey *survey, const char *path, bool force, Error *error);

#endif
