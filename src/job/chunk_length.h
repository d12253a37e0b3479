// How a new job is cut into chunks.
#ifndef JOB_CHUNK_LENGTH_H
#define JOB_CHUNK_LENGTH_H

#include "picture/picture.h"
#include "video/format.h"

// The default length of a film's chunks, in frames. It depends on nothing but the arguments, so
// that the film is the same on every machine, and however it is sharded.
bool chunk_length_choose(const PictureParams *picture, const OutputFormat *format, int *frames,
                         Error *error);

// The nearest number of frames to a time, and at least one.
int chunk_length_of_seconds(double seconds, const FormatParams *format);

#endif
