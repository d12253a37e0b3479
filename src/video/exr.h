// OpenEXR scan lines with ZIP compression, written a band at a time: libavcodec's encoder needs the
// whole file in one packet, which the largest pictures overflow.
#ifndef VIDEO_EXR_H
#define VIDEO_EXR_H

#include "video/container.h"

#define EXR_MAGIC "\x76\x2f\x31\x01"

PictureWriter exr_write;

// Both read a file that exr_write() made, and leave damage in the stream.
int exr_count(Stream *stream);
void exr_comment(Stream *stream, Buffer *comment);

#endif
