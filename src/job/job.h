// The folder beside an output that holds its unfinished work:
//
//     OUT.chunks/job           the record
//     OUT.chunks/lock
//     OUT.chunks/replace       present if --force was given
//     OUT.chunks/A-B.chunk     frames A to B of a film
//     OUT.chunks/A-B.receipt   that chunk's checksum
//
// In a sequence each frame is a chunk, and lies under its final name. A part of a sequence has the
// folder OUT.A-B.chunks, so that different parts can be rendered side by side.
#ifndef JOB_JOB_H
#define JOB_JOB_H

#include "base/file.h"
#include "job/lock.h"
#include "job/record.h"

// Start from {0}, and name it with job_name() or job_find().
typedef struct {
    const char *output; // borrowed
    bool sequence, part;
    Path folder;
    Record record;
    Lock lock;
} Job;

// `part` is NULL unless only those frames of a sequence are wanted.
void job_name(Job *job, const char *output, const Range *part);

// Names the job that is under way for an output. False if there is none.
bool job_find(Job *job, const char *output);

void job_release(Job *job);

bool job_has_record(const Job *job);
bool job_read_record(Job *job, Error *error);

// Refuses, saying what differs, if the folder holds the record of a job with another recipe.
bool job_check(Job *job, const Recipe *recipe, Error *error);

// With the lock taken, resumes the job, or starts it with chunks of this length. With `force`,
// another job's work is discarded.
bool job_start(Job *job, const Recipe *recipe, int chunk, bool force, Error *error);

// Whether any run of the job was given --force.
bool job_may_replace(const Job *job);

// With the lock taken for the whole job, removes the folder and all that a job puts there.
void job_remove(Job *job);

#endif
