// Chunks into a finished film.
#ifndef VIDEO_JOIN_H
#define VIDEO_JOIN_H

#include "video/format.h"

// A repeated film is cut at the first frame, from the last that is wanted, that needs no later one
// to be decoded. That is never further on than this.
enum { JOIN_OVERRUN_MAX = 64 };

// Writes the film that `output` describes from these chunks, in order. Packets are copied, and
// timestamps rebuilt from frame numbers; a chunk may be of any length. GIF and WebP are
// encoded here, from lossless chunks. It heeds cancel_check().
bool join_chunks(const FileParams *output, const char *const *chunks, int count, Error *error);

#endif
