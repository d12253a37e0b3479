// A job's chunks, and the receipts that vouch for them.
#ifndef JOB_CHUNK_H
#define JOB_CHUNK_H

#include "job/job.h"

typedef enum { CHUNK_MISSING, CHUNK_DAMAGED, CHUNK_DONE } ChunkState;

// The state of every chunk. Release `states` with free().
typedef struct {
    ChunkState *states;
    int count, done;
    int frames_done;
} Survey;

Path chunk_path(const Job *job, int index);

// Writes the receipt of a chunk that has been committed.
bool chunk_sign(const Job *job, int index, Error *error);

// Reads the whole chunk, and holds it against its receipt.
ChunkState chunk_state(const Job *job, int index);

bool chunk_survey(const Job *job, Survey *survey, Error *error);

// Appends the frames of the chunks in this state, as "0-49, 150-199". A long list is cut short.
void chunk_list(const Job *job, const Survey *survey, ChunkState state, Buffer *list);

#endif
