// The kinds of file, by extension. A new one is a row in container.c, with a writer if it needs
// one.
#ifndef VIDEO_CONTAINER_H
#define VIDEO_CONTAINER_H

#include "base/buffer.h"
#include "video/encoder.h"
#include "video/stream.h"

typedef struct SinkType SinkType;

// Writes a whole file. Failures to write are left in the stream.
typedef bool PictureWriter(Stream *stream, const EncoderParams *params, const Image *image,
                           Error *error);

typedef struct {
    const char *extension;

    // Either a picture that is written here, at one of two depths, the first being the default...
    PictureWriter *write_picture;
    int bits[2];
    PixelFormat pixels[2];

    // ...or packets from a libavcodec encoder.
    const SinkType *sink;
    const char *muxer; // libavformat's name, where the sink uses it
    const char *codec; // the default
    bool one_codec;    // it holds no other
    bool animation;    // also serves for stills; its chunks are lossless, and encoded at the join
    int max_fps, max_side; // 0 for no limit of its own
} Container;

// Refuses a name with no known extension.
const Container *container_find(const char *path, Error *error);

#endif
