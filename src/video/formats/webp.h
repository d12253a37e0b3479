// WebP files, still and animated, around the pictures that libwebp encodes.
#ifndef VIDEO_FORMATS_WEBP_H
#define VIDEO_FORMATS_WEBP_H

#include "video/formats/packet_writer.h"

extern const PacketWriterType WEBP_WRITER;

// Counts the frames. Damage is left in `io`.
int webp_count(ByteIo *io);

#endif
