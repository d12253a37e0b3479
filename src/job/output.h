// The names of outputs, and what is already under them.
#ifndef JOB_OUTPUT_H
#define JOB_OUTPUT_H

#include "base/file.h"
#include "job/frame_set.h"
#include "recipe/recipe.h"

// From OUTPUT_OTHER on, it takes --force to replace the file.
typedef enum {
    OUTPUT_ABSENT,
    OUTPUT_MADE,       // by this very job, and whole
    OUTPUT_UNFINISHED, // by this very job, but partial or damaged: free to replace
    OUTPUT_OTHER,      // by something else
    OUTPUT_UNREADABLE, // damaged past telling, or no film or picture at all
} OutputState;

// Refuses a name too long to build on, or with a frame number where there can be none.
bool output_check_name(const char *path, Error *error);

// Whether the base name has %d or %0Nd.
bool output_is_sequence(const char *path);

// The name of one frame of a sequence; any other path as it is.
Path output_frame_path(const char *path, int frame);

// The frames of a sequence that are on disk.
bool output_list_frames(const char *path, FrameSet *frames, Error *error);

// Counts the frames of a finished output, and refuses anything else as a job that does not exist.
// A sequence with a gap in it fails.
bool output_finished(const char *path, int *frames, Error *error);

// Compares the file with the one of `frames` frames that `recipe` would make. `refusal` is filled
// with the reason not to replace it, for OUTPUT_OTHER and OUTPUT_UNREADABLE.
OutputState output_state(const char *path, const Recipe *recipe, int frames, Error *refusal);

// Appends the file's checksum in hexadecimal. False if it cannot be read.
bool output_append_checksum(const char *path, Buffer *text);

// Marks a file whose format has no room for its recipe, so that output_state() still knows it. The
// mark is an extended attribute; where a file system has none, the file passes for another's.
void output_stamp(const char *path, const Recipe *recipe);

// Marks a frame of a sequence, in the same way, as meant to be followed by a gap up to `next`.
void output_mark_gap(const char *path, int next);

// The recipe_series() of a picture; empty if it does not say.
Fingerprint output_series(const char *path);

// Whether escapement wrote the file.
bool output_is_rendered(const char *path);

// Makes the output's folder, and fails now if the output could not be put there later.
bool output_prepare(const char *path, Error *error);

#endif
