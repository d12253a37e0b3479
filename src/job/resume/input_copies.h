// A job keeps copies of the files that its recipe knows only by their checksums. So it can be
// joined with no scene, and resumed whatever has become of them.
#ifndef JOB_RESUME_INPUT_COPIES_H
#define JOB_RESUME_INPUT_COPIES_H

#include "job/resume/job_dir.h"

// With the lock taken, makes those that are missing or damaged.
bool input_copies_keep(const JobDir *job, const Task *task, Error *error);

// Fails unless the copy is there and whole.
bool input_copies_find(const JobDir *job, const Checksum *checksum, Path *path, Error *error);

#endif
