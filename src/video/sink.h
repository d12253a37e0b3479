// Where encoded packets go: one interface over every kind of file that is made of them.
#ifndef VIDEO_SINK_H
#define VIDEO_SINK_H

#include "video/recipe.h"

// Start from {0}.
typedef struct {
    const SinkType *type;
    const Format *format;
    const char *path;       // borrowed
    Stream stream;          // unless libavformat does the writing
    AVFormatContext *muxer; // if it does
    int frames;             // packets written so far
    int delay;              // the most that any frame has been held back by reordering
} Sink;

// Failures to write may be left in the stream. `end` and `release` may be NULL.
struct SinkType {
    bool (*begin)(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
                  Error *error);
    bool (*write)(Sink *sink, AVPacket *packet, Error *error);
    bool (*end)(Sink *sink, Error *error);
    void (*release)(Sink *sink);
};

// Begins the chunk or finished file that `params` describes. Release the sink either way.
bool sink_open(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
               Error *error);

// Takes one frame's packet, in decoding order with times counted in frames, and empties it.
bool sink_write(Sink *sink, AVPacket *packet, Error *error);

bool sink_finish(Sink *sink, Error *error);
void sink_release(Sink *sink);

#endif
