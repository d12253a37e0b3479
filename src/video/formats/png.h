// PNG, through libpng: libavcodec's encoder stops short of 16384 by 16384, and embeds no text.
#ifndef VIDEO_FORMATS_PNG_H
#define VIDEO_FORMATS_PNG_H

#include "video/format.h"
#include "video/formats/byte_io.h"

#define PNG_MAGIC "\x89PNG\r\n\x1a\n"

// Failures to write are left in `io`.
bool png_write(ByteIo *io, const FileParams *params, const Image *image, Error *error);

// Both check every checksum in the file, and leave damage in `io`.
int png_count(ByteIo *io);
void png_comment(ByteIo *io, Buffer *comment);

#endif
