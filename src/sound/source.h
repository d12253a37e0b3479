// The packets of a sound file, or of the sound in a film.
#ifndef SOUND_SOURCE_H
#define SOUND_SOURCE_H

#include <libavformat/avformat.h>

#include "base/error.h"

// Start from {0}.
typedef struct {
    const char *path; // borrowed
    AVIOContext *file;
    AVFormatContext *demuxer;
    const AVStream *stream;
} SoundSource;

// Opens that one file and no other, whatever it may name. All faults are bad input. Close the
// source whether or not this succeeds.
bool sound_source_open(SoundSource *source, const char *path, Error *error);
void sound_source_close(SoundSource *source);

// Reads the stream's next packet, or sets `*ended`.
bool sound_source_read(SoundSource *source, AVPacket *packet, bool *ended, Error *error);

// The length that the file states; NAN if it states none.
double sound_source_stated_seconds(const SoundSource *source);

// Likewise, but only if it is exact enough to tell the sound from an encoder's padding.
double sound_source_unpadded_seconds(const SoundSource *source);

#endif
