// A film's sound as a WAV file that is made as it is read, so that any browser can play any track.
#ifndef PREVIEW_WAVE_STREAM_H
#define PREVIEW_WAVE_STREAM_H

#include <stdint.h>

#include "scene/types.h"

typedef struct WaveStream WaveStream;

// It borrows nothing, and may be handed to another thread.
WaveStream *wave_stream_create(const VideoSettings *video, Error *error);
void wave_stream_destroy(WaveStream *stream);

uint64_t wave_stream_size(const WaveStream *stream);

// Copies up to `*count` bytes from a position, which must be within the file and never go back.
// Sets `*count` to how many it did.
bool wave_stream_read(WaveStream *stream, uint64_t position, char *bytes, size_t *count,
                      Error *error);

#endif
