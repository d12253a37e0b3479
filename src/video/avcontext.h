// Opening a libavcodec encoder.
#ifndef VIDEO_AVCONTEXT_H
#define VIDEO_AVCONTEXT_H

#include "video/coding.h"

// An open encoder whose time base is one frame, or NULL. With `verbose`, one that would otherwise
// be told to keep quiet may write its complaints to standard error.
AVCodecContext *avcontext_open(const Coding *coding, bool verbose, Error *error);

// Closes an encoder, or NULL. `fed` says whether it has been sent a frame.
void avcontext_close(AVCodecContext *context, bool fed);

// What a container must know about its packets, or NULL. Release it with avcodec_parameters_free().
AVCodecParameters *avcontext_parameters(const AVCodecContext *context, Error *error);

#endif
