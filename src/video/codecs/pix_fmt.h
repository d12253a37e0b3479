// Which of libavutil's pixel formats an encoder is fed.
#ifndef VIDEO_CODECS_PIX_FMT_H
#define VIDEO_CODECS_PIX_FMT_H

#include <libavutil/pixdesc.h>

#include "video/codecs/codec_table.h"
#include "video/format.h"

// Chooses one with the depth and alpha asked for: `name`, unless that is NULL.
bool pix_fmt_choose(const CodecInfo *codec, const FormatParams *params, const char *name,
                    enum AVPixelFormat *chosen, Error *error);

int pix_fmt_bits(enum AVPixelFormat pix_fmt);

// The pixels that it is made from.
PixelFormat pix_fmt_source(enum AVPixelFormat pix_fmt);

#endif
