// The samples of a sound file, as interleaved floats, a little at a time.
#ifndef SOUND_READER_H
#define SOUND_READER_H

#include <libavcodec/avcodec.h>

#include "sound/source.h"

// Start from {0}.
typedef struct {
    SoundSource source;
    int rate, channels; // of what is read. They may be changed until the first read
    int64_t position;   // the count of samples of each channel that have been read
    double skipped_at;  // the seconds at which it first passed over what is no sound; or NAN

    AVCodecContext *decoder;
    struct SwrContext *resampler;
    AVPacket *packet;
    AVFrame *decoded, *ready;
    int taken; // of those that are ready
    bool has_begun, has_ended, has_bad_packet;
} SoundReader;

// The rate is at first the file's own, and the channels are its own or two, whichever are fewer.
// Close the reader whether or not this succeeds.
bool sound_reader_open(SoundReader *reader, const char *path, Error *error);
void sound_reader_close(SoundReader *reader);

// Reads `count` samples of each channel, or with no `samples` passes them over. Past the end they
// are silent, and `position` stands still. It heeds cancel_check().
bool sound_reader_read(SoundReader *reader, float *samples, int64_t count, Error *error);

#endif
