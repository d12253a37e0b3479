// The files that libavformat writes: MP4, MOV, Matroska, WebM and GIF.
#ifndef VIDEO_MUXER_H
#define VIDEO_MUXER_H

#include "video/sink.h"

extern const SinkType MUXER_SINK;

// Whether the format's container can hold such a stream. It writes no file.
bool muxer_accepts(const Format *format, const AVCodecParameters *codec);

#endif
