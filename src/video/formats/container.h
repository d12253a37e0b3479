// The kinds of file, by extension. A new one is a row in container.c, and perhaps a writer.
#ifndef VIDEO_FORMATS_CONTAINER_H
#define VIDEO_FORMATS_CONTAINER_H

#include "video/formats/formats.h"

typedef struct Container {
    const char *extension;

    // Either a picture that is written here, at one of two depths, the first being the default...
    ImageWriter *write_image;
    int bits[2];
    PixelFormat pixels[2];

    // ...or packets from a libavcodec encoder.
    const PacketWriterType *packet_writer;
    const char *muxer;          // libavformat's name, for MUXER_WRITER
    const char *codec;          // the default
    enum AVCodecID sound_codec; // or AV_CODEC_ID_NONE
    bool one_codec;             // it holds no other
    bool still;                 // it holds one opaque picture
    bool animation; // also serves for stills; its chunks are lossless, and encoded at the join
    int max_fps, max_side; // 0 for no limit of its own
} Container;

// Refuses a name with no known extension.
const Container *container_find(const char *path, Error *error);

#endif
