// What a job's folder says of the job: its recipe, and how it is cut into chunks.
#ifndef JOB_RECORD_H
#define JOB_RECORD_H

#include "job/range.h"
#include "job/recipe.h"
#include "video/format.h"

enum { RECORD_CHUNKS_MAX = 10000000 };

// Start from {0}.
typedef struct {
    Recipe recipe;
    Range frames;
    int chunk;           // frames in each chunk but the last
    FormatParams format; // all but the path. It borrows from the Record
    const char **encoder_options;
} Record;

// Appends the text of a record.
bool record_write(const Recipe *recipe, int chunk, Buffer *text, Error *error);

// `name` is for messages. Release the record whether or not this succeeds.
bool record_parse(const char *text, const char *name, Record *record, Error *error);
void record_release(Record *record);

int record_chunk_count(const Record *record);
Range record_chunk_frames(const Record *record, int index);

#endif
