// Reading the files that libavformat knows: MP4, MOV, Matroska, WebM, GIF and Y4M.
#ifndef VIDEO_FORMATS_DEMUXER_H
#define VIDEO_FORMATS_DEMUXER_H

#include "base/buffer.h"
#include "video/formats/byte_io.h"

// Both leave damage in `io`.
int demuxer_count(ByteIo *io);
void demuxer_comment(ByteIo *io, Buffer *comment);

#endif
