// The writers and readers of finished files. Each leaves a failure to write, or damage, in `io`.
#ifndef VIDEO_FORMATS_FORMATS_H
#define VIDEO_FORMATS_FORMATS_H

#include "video/formats/packet_writer.h"

#define PNG_MAGIC "\x89PNG\r\n\x1a\n"
#define EXR_MAGIC "\x76\x2f\x31\x01"
#define JPEG_MAGIC "\xff\xd8\xff"
#define NPY_MAGIC "\x93NUMPY"

typedef bool ImageWriter(ByteIo *io, const FileParams *params, const Image *image, Error *error);
ImageWriter png_write, exr_write, npy_write;

extern const PacketWriterType MUXER_WRITER, JPEG_WRITER, WEBP_WRITER, Y4M_WRITER;

// Whether libavformat's muxer for the format can hold such a stream. It writes no file.
bool muxer_accepts(const OutputFormat *format, const AVCodecParameters *codecpar);

// Each checks a file that was written here, as far as its format allows, and counts its frames.
typedef int FrameCounter(ByteIo *io);
FrameCounter png_count, exr_count, npy_count, jpeg_count, webp_count, demuxer_count;

typedef void CommentReader(ByteIo *io, Buffer *comment);
CommentReader png_comment, exr_comment, jpeg_comment, demuxer_comment;

#endif
