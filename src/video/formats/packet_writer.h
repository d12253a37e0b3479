// Where encoded packets go: one interface over every kind of file that is made of them.
#ifndef VIDEO_FORMATS_PACKET_WRITER_H
#define VIDEO_FORMATS_PACKET_WRITER_H

#include <libavformat/avformat.h>

#include "video/codecs/encoder_config.h"
#include "video/formats/byte_io.h"

typedef struct PacketWriterType PacketWriterType;

// Start from {0}.
typedef struct {
    const PacketWriterType *type;
    FileParams file;
    ByteIo io;                     // unless libavformat does the writing
    AVFormatContext *muxer;        // if it does
    struct Soundtrack *soundtrack; // which it then adds; or NULL
    int frames;                    // packets written so far
    int delay;                     // the most that any frame has been held back by reordering
} PacketWriter;

// Failures to write may be left in `io`. `end` and `release` may be NULL.
struct PacketWriterType {
    bool (*begin)(PacketWriter *writer, const AVCodecParameters *codecpar, Error *error);
    bool (*write)(PacketWriter *writer, AVPacket *packet, Error *error);
    bool (*end)(PacketWriter *writer, Error *error);
    void (*release)(PacketWriter *writer);
};

// Release the writer whether or not this succeeds.
bool packet_writer_open(PacketWriter *writer, const PacketWriterType *type, const FileParams *file,
                        const AVCodecParameters *codecpar, Error *error);

// Takes one frame's packet, in decoding order with times counted in frames, and empties it.
bool packet_writer_write(PacketWriter *writer, AVPacket *packet, Error *error);

bool packet_writer_finish(PacketWriter *writer, Error *error);
void packet_writer_release(PacketWriter *writer);

#endif
