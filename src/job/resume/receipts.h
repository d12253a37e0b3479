// A job's chunks, and the receipts that vouch for them.
#ifndef JOB_RESUME_RECEIPTS_H
#define JOB_RESUME_RECEIPTS_H

#include "job/resume/job_dir.h"

// Writes the receipt of a chunk that has been committed.
bool receipts_write(const JobDir *job, int index, Error *error);

// Reads the whole chunk, and holds it against its receipt.
ChunkState receipts_verify(const JobDir *job, int index);

// Verifies every chunk, into `job->scan`.
bool receipts_scan(JobDir *job, Error *error);

// The word for a state, and what to add after its frames if the word needs explaining.
const char *receipts_state_name(ChunkState state);
const char *receipts_state_cause(ChunkState state);

// Appends the frames of the chunks in this state, as "0-49, 150-199". A long list is cut short.
void receipts_list_frames(const JobDir *job, ChunkState state, Buffer *list);

#endif
