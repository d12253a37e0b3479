// A stretch of a film, as its encoder's packets under one checksum. Unlike an ordinary container it
// holds any codec exactly as it was made, and any damage to it shows.
//
// Numbers are little-endian and have four bytes; a block is a length and that many bytes.
//   header   CHUNK_MAGIC, the version, the stream's properties, its extradata as a block
//   a frame  its number in the chunk, its flags, its packet and two kinds of side data as blocks
//   trailer  the count of frames, the reordering delay, the CRC-32 of all before
#ifndef VIDEO_FORMATS_CHUNK_H
#define VIDEO_FORMATS_CHUNK_H

#include "video/formats/packet_writer.h"

#define CHUNK_MAGIC "ESCCHUNK"

extern const PacketWriterType CHUNK_WRITER;

typedef struct {
    ByteIo io;
    AVCodecParameters *codecpar; // all but the codec and pixel format, which the OutputFormat knows
    AVPacket *packet;
    int frames, delay;
    int frames_read;
} ChunkReader;

// Reads the header and trailer. Close it either way.
bool chunk_open(ChunkReader *chunk, const char *path, Error *error);
void chunk_close(ChunkReader *chunk);

// Reads the next frame into `chunk->packet`. With the last, it checks the checksum.
bool chunk_read(ChunkReader *chunk, Error *error);

#endif
