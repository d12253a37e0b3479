#include "video/probe.h"

#include <string.h>

#include "video/chunk.h"
#include "video/demuxer.h"
#include "video/exr.h"
#include "video/npy.h"
#include "video/png.h"
#include "video/webp.h"

typedef struct {
    const char *magic;
    int (*count)(Stream *stream);
    void (*comment)(Stream *stream, Buffer *comment); // or NULL
} Reader;

static int chunk_count(Stream *stream) {
    Chunk chunk;
    Error ignored;
    bool sound = chunk_open(&chunk, stream->name, &ignored);
    while (sound && chunk.frames_read < chunk.frames)
        sound = chunk_read(&chunk, &ignored);
    chunk_close(&chunk);
    stream->failure = chunk.stream.failure;
    stream_expect(stream, sound);
    return chunk.frames;
}

// Files are told apart by content, since one that is still being made has a temporary name.
static const Reader *find_reader(Stream *stream) {
    static const Reader READERS[] = {
        {CHUNK_MAGIC, chunk_count, NULL},    {PNG_MAGIC, png_count, png_comment},
        {EXR_MAGIC, exr_count, exr_comment}, {NPY_MAGIC, npy_count, NULL},
        {"RIFF", webp_count, NULL},          {"", demuxer_count, demuxer_comment},
    };
    char start[8];
    stream_get(stream, start, sizeof start);
    const Reader *reader = READERS;
    while (memcmp(start, reader->magic, strlen(reader->magic)) != 0)
        reader++;
    return reader;
}

bool probe_frames(const char *path, int *frames, Error *error) {
    Stream stream;
    if (!stream_open(&stream, path, error))
        return false;
    *frames = find_reader(&stream)->count(&stream);
    stream_expect(&stream, *frames > 0);
    return stream_finish(&stream, error);
}

bool probe_comment(const char *path, Buffer *comment, Error *error) {
    Stream stream;
    if (!stream_open(&stream, path, error))
        return false;
    const Reader *reader = find_reader(&stream);
    if (reader->comment)
        reader->comment(&stream, comment);
    return stream_finish(&stream, error) && buffer_check(comment, error);
}
