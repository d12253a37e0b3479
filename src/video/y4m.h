// YUV4MPEG2: uncompressed frames, for a pipe or a file.
#ifndef VIDEO_Y4M_H
#define VIDEO_Y4M_H

#include "video/sink.h"

extern const SinkType Y4M_SINK;

#endif
