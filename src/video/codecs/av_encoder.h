// Opening a libavcodec encoder.
#ifndef VIDEO_CODECS_AV_ENCODER_H
#define VIDEO_CODECS_AV_ENCODER_H

#include "video/codecs/encoder_config.h"

// An open encoder whose time base is one frame, or NULL. `gpu` is as in FileParams. With `verbose`,
// one that would otherwise be told to keep quiet may write its complaints to standard error.
AVCodecContext *av_encoder_open(const EncoderConfig *config, int gpu, bool verbose, Error *error);

// Closes an encoder, or NULL. `fed` says whether it has been sent a frame.
void av_encoder_close(AVCodecContext *context, bool fed);

// What a container must know about its packets, or NULL. Release it with avcodec_parameters_free().
AVCodecParameters *av_encoder_parameters(const AVCodecContext *context, Error *error);

#endif
