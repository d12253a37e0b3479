#include "video/probe.h"

#include <string.h>

#include "video/formats/chunk.h"
#include "video/formats/formats.h"

typedef struct {
    const char *magic;
    FrameCounter *count;
    CommentReader *comment; // or NULL
} ProbeReader;

static int chunk_count(ByteIo *io) {
    ChunkReader chunk;
    Error ignored;
    bool ok = chunk_open(&chunk, io->name, &ignored);
    while (ok && chunk.frames_read < chunk.frames)
        ok = chunk_read(&chunk, &ignored);
    chunk_close(&chunk);
    io->failure = chunk.io.failure;
    io_expect(io, ok);
    return chunk.frames;
}

// Files are told apart by content, since one that is still being made has a temporary name.
static const ProbeReader *find_reader(ByteIo *io) {
    static const ProbeReader READERS[] = {
        {CHUNK_MAGIC, chunk_count, NULL},     {PNG_MAGIC, png_count, png_comment},
        {EXR_MAGIC, exr_count, exr_comment},  {NPY_MAGIC, npy_count, NULL},
        {"RIFF", webp_count, NULL},           {JPEG_MAGIC, jpeg_count, jpeg_comment},
        {"", demuxer_count, demuxer_comment},
    };
    char start[8];
    io_get(io, start, sizeof start);
    const ProbeReader *reader = READERS;
    while (memcmp(start, reader->magic, strlen(reader->magic)) != 0)
        reader++;
    return reader;
}

bool probe_frames(const char *path, int *frames, Error *error) {
    ByteIo io;
    if (!io_open(&io, path, error))
        return false;
    *frames = find_reader(&io)->count(&io);
    io_expect(&io, *frames > 0);
    return io_finish(&io, error);
}

bool probe_comment(const char *path, Buffer *comment, Error *error) {
    ByteIo io;
    if (!io_open(&io, path, error))
        return false;
    const ProbeReader *reader = find_reader(&io);
    if (reader->comment)
        reader->comment(&io, comment);
    return io_finish(&io, error) && buffer_check(comment, error);
}
