// A stretch of a film, as its encoder's packets under one checksum. Unlike an ordinary container it
// holds any codec exactly as it was made, and any damage to it shows.
//
// Numbers are little-endian and have four bytes; a block is a length and that many bytes.
//   header   CHUNK_MAGIC, the version, the stream's properties, its extradata as a block
//   a frame  its number in the chunk, its flags, then its packet and two kinds of side data as
//   blocks trailer  the count of frames, the reordering delay, the CRC-32 of all before
#ifndef VIDEO_CHUNK_H
#define VIDEO_CHUNK_H

#include "video/sink.h"

#define CHUNK_MAGIC "ESCCHUNK"

extern const SinkType CHUNK_SINK;

typedef struct {
    Stream stream;
    AVCodecParameters *codec; // all but the codec and pixel format, which the Format knows
    AVPacket *packet;
    int frames, delay;
    int frames_read;
} Chunk;

// Reads the header and trailer. Close it either way.
bool chunk_open(Chunk *chunk, const char *path, Error *error);
void chunk_close(Chunk *chunk);

// Reads the next frame into `chunk->packet`. With the last, it checks the checksum.
bool chunk_read(Chunk *chunk, Error *error);

#endif
