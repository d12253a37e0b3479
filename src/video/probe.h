// Reading back what was written.
#ifndef VIDEO_PROBE_H
#define VIDEO_PROBE_H

#include "base/buffer.h"

// Counts the frames of a film, chunk or image, failing on one that is truncated or damaged.
bool probe_frames(const char *path, int *frames, Error *error);

// Appends the comment embedded in a file: nothing if it has none.
bool probe_comment(const char *path, Buffer *comment, Error *error);

#endif
