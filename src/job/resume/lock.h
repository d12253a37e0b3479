// Who is working in a job's folder. The kernel keeps the locks, so a dead process holds none.
//
// They save work from being done twice. On a file system without locks every claim succeeds, and
// a job is still never corrupted, since each file arrives by rename and has a checksum. Some have
// locks that only one machine sees, so a shard can never be sure that it is alone.
#ifndef JOB_RESUME_LOCK_H
#define JOB_RESUME_LOCK_H

#include "base/error.h"

// Start from {0}.
typedef struct {
    bool open;
    int file;
    int shard, shard_count;
    bool shared; // another process was seen to have the job when it was taken
    bool alone;  // it is for the whole job, and the file system really has locks
} JobLock;

// Makes the folder and claims it: for one shard, from 1, or with both 0 for the whole job. Others
// who arrive then wait until lock_open_gate().
bool lock_take(JobLock *lock, const char *folder, int shard, int shard_count, Error *error);

// Claims the whole job, if the folder exists and nobody is working in it.
bool lock_take_if_idle(JobLock *lock, const char *folder);

// Lets other shards in, once the folder has been set up.
void lock_open_gate(const JobLock *lock);

// Removes the lock's file, which must be the last in the folder, and the folder.
void lock_remove(JobLock *lock, const char *folder);
void lock_release(JobLock *lock);

// Whether any process is working in the folder.
bool lock_is_held(const char *folder);

#endif
