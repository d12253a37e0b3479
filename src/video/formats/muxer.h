// The files that libavformat writes: MP4, MOV, Matroska, WebM and GIF.
#ifndef VIDEO_FORMATS_MUXER_H
#define VIDEO_FORMATS_MUXER_H

#include "video/formats/packet_writer.h"

extern const PacketWriterType MUXER_WRITER;

// Whether the format's container can hold such a stream. It writes no file.
bool muxer_accepts(const OutputFormat *format, const AVCodecParameters *codecpar);

#endif
