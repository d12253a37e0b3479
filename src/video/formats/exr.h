// OpenEXR scan lines with ZIP compression, written a band at a time: libavcodec's encoder needs the
// whole file in one packet, which the largest pictures overflow.
#ifndef VIDEO_FORMATS_EXR_H
#define VIDEO_FORMATS_EXR_H

#include "video/format.h"
#include "video/formats/byte_io.h"

#define EXR_MAGIC "\x76\x2f\x31\x01"

// Failures to write are left in `io`.
bool exr_write(ByteIo *io, const FileParams *params, const Image *image, Error *error);

// Both read a file that exr_write() made, and leave damage in `io`.
int exr_count(ByteIo *io);
void exr_comment(ByteIo *io, Buffer *comment);

#endif
