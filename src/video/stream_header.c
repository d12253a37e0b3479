#include "video/stream_header.h"

#include <zlib.h>

#include "video/codecs/av_encoder.h"
#include "video/formats/chunk.h"
#include "video/formats/container.h"

static uint32_t checksum(const uint8_t *extradata, int size) {
    return (uint32_t)crc32_z(0, extradata, (size_t)size);
}

bool stream_header_matters(const OutputFormat *format) {
    return format->kind == FORMAT_FILM && !format->container->animation;
}

bool stream_header_of_chunk(const char *path, uint32_t *header) {
    ChunkReader chunk;
    Error ignored;
    const bool read = chunk_open(&chunk, path, &ignored);
    if (read)
        *header = checksum(chunk.codecpar->extradata, chunk.codecpar->extradata_size);
    chunk_close(&chunk);
    return read;
}

bool stream_header_of_encoder(const OutputFormat *format, uint32_t *header, Error *error) {
    AVCodecContext *context = av_encoder_open(format->config, 0, false, error);
    if (!context)
        return false;
    *header = checksum(context->extradata, context->extradata_size);
    av_encoder_close(context, false);
    return true;
}
