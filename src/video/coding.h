// Everything that an encoder is opened with, worked out from what the user asked for.
#ifndef VIDEO_CODING_H
#define VIDEO_CODING_H

#include "video/codec.h"
#include "video/format.h"

typedef struct {
    Codec codec;
    const AVCodec *encoder;
    enum AVPixelFormat layout;
    AVDictionary *options;
    int width, height;
    AVRational rate;
} Coding;

// Refuses what can be seen not to work without opening the encoder. Release it either way.
bool coding_init(Coding *coding, const char *codec, const FormatParams *params, Error *error);
void coding_release(Coding *coding);

#endif
