// YUV4MPEG2: uncompressed frames, for a pipe or a file.
#ifndef VIDEO_FORMATS_Y4M_H
#define VIDEO_FORMATS_Y4M_H

#include "video/formats/packet_writer.h"

extern const PacketWriterType Y4M_WRITER;

#endif
