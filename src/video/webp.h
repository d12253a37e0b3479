// WebP files, still and animated, around the pictures that libwebp encodes.
#ifndef VIDEO_WEBP_H
#define VIDEO_WEBP_H

#include "video/sink.h"

extern const SinkType WEBP_SINK;

// Counts the frames. Damage is left in the stream.
int webp_count(Stream *stream);

#endif
