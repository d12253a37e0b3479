// Which of libavutil's pixel formats an encoder is fed.
#ifndef VIDEO_LAYOUT_H
#define VIDEO_LAYOUT_H

#include <libavutil/pixdesc.h>

#include "video/coding.h"

// Sets `coding->layout` to one with the depth and alpha asked for: `name`, unless that is NULL.
bool layout_choose(Coding *coding, const FormatParams *params, const char *name, Error *error);

int layout_bits(enum AVPixelFormat layout);

// The pixels that it is made from.
PixelFormat layout_source(enum AVPixelFormat layout);

#endif
