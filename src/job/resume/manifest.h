// What a job's folder says of the job: its recipe, and how it is cut into chunks.
#ifndef JOB_RESUME_MANIFEST_H
#define JOB_RESUME_MANIFEST_H

#include "job/task.h"

// Start from {0}.
typedef struct {
    Recipe recipe;
    FrameSet frames;
    int chunk;           // frames in each chunk but the last
    FormatParams format; // all but the path. It borrows from the Manifest
    const char **encoder_options;
    FilmPlan film;
} Manifest;

// Without `replace`, one that is there already stays.
bool manifest_write(const char *path, const Recipe *recipe, int chunk, bool replace, Error *error);

// `name` is for messages. Release the manifest whether or not this succeeds.
bool manifest_parse(const char *text, const char *name, Manifest *manifest, Error *error);
void manifest_release(Manifest *manifest);

int manifest_chunk_count(const Manifest *manifest);
FrameRange manifest_chunk_frames(const Manifest *manifest, int index);

#endif
