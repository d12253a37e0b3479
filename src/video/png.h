// PNG, through libpng: libavcodec's encoder stops short of 16384 by 16384, and embeds no text.
#ifndef VIDEO_PNG_H
#define VIDEO_PNG_H

#include "video/container.h"

#define PNG_MAGIC "\x89PNG\r\n\x1a\n"

PictureWriter png_write;

// Both check every checksum in the file, and leave damage in the stream.
int png_count(Stream *stream);
void png_comment(Stream *stream, Buffer *comment);

#endif
