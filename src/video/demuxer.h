// Reading the files that libavformat knows: MP4, MOV, Matroska, WebM, GIF and Y4M.
#ifndef VIDEO_DEMUXER_H
#define VIDEO_DEMUXER_H

#include "base/buffer.h"
#include "video/stream.h"

// Both leave damage in the stream.
int demuxer_count(Stream *stream);
void demuxer_comment(Stream *stream, Buffer *comment);

#endif
