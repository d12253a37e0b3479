// Encodes what a cutter reads.
#ifndef VIDEO_SOUND_SOUND_ENCODER_H
#define VIDEO_SOUND_SOUND_ENCODER_H

#include "video/sound/cutter.h"

// Start from {0}.
typedef struct {
    AVCodecContext *context;
    struct SwrContext *converter; // from floats to the encoder's samples
    AVFrame *floats, *frame;
} SoundEncoder;

// NULL if this FFmpeg has none.
const AVCodec *sound_encoder_find(enum AVCodecID id);

// Sets the cutter's reader to a rate that the codec has. A lossless codec gets 16 bits if the track
// has no more, and otherwise 24. Release the encoder whether or not this succeeds.
bool sound_encoder_open(SoundEncoder *encoder, enum AVCodecID id, SoundCutter *cutter,
                        Error *error);
void sound_encoder_release(SoundEncoder *encoder);

// Gives the next packet, timed in samples, or sets `*ended`.
bool sound_encoder_read(SoundEncoder *encoder, SoundCutter *cutter, AVPacket *packet, bool *ended,
                        Error *error);

#endif
