// The folder beside an output that holds its unfinished work:
//
//     OUT.chunks/job           the manifest
//     OUT.chunks/lock
//     OUT.chunks/replace       present if --force was given
//     OUT.chunks/A-B.chunk     frames A to B of a film
//     OUT.chunks/A-B.receipt   that chunk's checksum
//     OUT.chunks/SHA256.input  a copy of a sound or a large table: see input_copies.h
//     OUT.chunks/encoder-*.receipt   the stream header that chunks must have: see encoder_match.h
//
// In a sequence each frame is a chunk, and lies under its final name. A part of a sequence has the
// folder OUT.A-B.chunks, so that different parts can be rendered side by side.
#ifndef JOB_RESUME_JOB_DIR_H
#define JOB_RESUME_JOB_DIR_H

#include <stdint.h>

#include "job/resume/lock.h"
#include "job/resume/manifest.h"

enum { RECEIPT_SIZE_MAX = 1024 };

typedef enum {
    CHUNK_MISSING,
    CHUNK_DAMAGED,
    CHUNK_MISMATCHED, // sound, but by an encoder that the job's does not match
    CHUNK_DONE,
} ChunkState;

typedef struct {
    ChunkState *states;
    int count, done;
    int frames_done;
} ChunkScan;

// Start from job_dir_of(), or from {0} and job_dir_find().
typedef struct {
    const char *output; // borrowed
    bool sequence, part;
    Path folder;
    Manifest manifest;
    JobLock lock;
    bool has_header;
    uint32_t header; // of the stream, in every chunk that counts as done
    ChunkScan scan;  // as of the last receipts_scan()
} JobDir;

JobDir job_dir_of(const Task *task);

// Names the job that is under way for an output. False if there is none.
bool job_dir_find(JobDir *job, const char *output);

// Likewise for the first such job that passes `test`, since parts of a sequence are several.
typedef bool JobTest(JobDir *job, const void *context);
bool job_dir_search(JobDir *job, const char *output, JobTest *test, const void *context);

void job_dir_release(JobDir *job);

// Where a chunk lies, and its receipt. The manifest must have been read.
Path job_dir_chunk_path(const JobDir *job, int index);
Path job_dir_receipt_path(const JobDir *job, int index);

bool job_dir_has_manifest(const JobDir *job);

// Also refuses a job whose output version is newer than ours.
bool job_dir_read_manifest(JobDir *job, Error *error);

// Refuses only such a job.
bool job_dir_check_version(JobDir *job, Error *error);

// Refuses, saying what differs, if the folder holds the manifest of a job with another recipe.
bool job_dir_check(JobDir *job, const Recipe *recipe, Error *error);

// Whether the folder holds the manifest of this very task, which has then been read.
bool job_dir_has_begun(JobDir *job, const Task *task);

// With the lock taken, resumes the job, or starts it with chunks of this length. With `force`,
// another job's work is discarded.
bool job_dir_start(JobDir *job, const Recipe *recipe, int chunk, bool force, Error *error);

// Whether any run of the job was given --force.
bool job_dir_may_replace(const JobDir *job);

// With the lock taken for the whole job, removes the folder and all that a job puts there.
void job_dir_remove(JobDir *job);

// Likewise for what is left of a job whose output is made, unless it may be a new one's.
void job_dir_remove_leftovers(JobDir *job);

// The frames in a chunk of the task's job: as it began, if it has.
int job_dir_chunk_length(const Task *task);

// Clears away what a job that was killed just as it finished has left of its folder.
void job_dir_tidy(const Task *task);

#endif
