// Keeps a film's chunks to one stream header, so that they can be joined.
//
// The first shard to start records its encoder's. With no record, the job's header is the one that
// most of its finished frames have.
#ifndef JOB_RESUME_ENCODER_MATCH_H
#define JOB_RESUME_ENCODER_MATCH_H

#include "job/resume/job_dir.h"

// Settles `job->header` for a process that will render the task. Refuses if the task has chunks
// to make and this machine's encoder does not match. With --force and no shard, the job changes to
// this encoder instead.
bool encoder_match_check(JobDir *job, const Task *task, Error *error);

// Settles `job->header` from the folder alone: it opens no encoder, and writes nothing.
bool encoder_match_read(JobDir *job, Error *error);

// Whether the chunk has the job's header, or there is none that it must have.
bool encoder_match_fits(const JobDir *job, const char *chunk);

#endif
