// WebP files, still and animated, around the pictures that libwebp encodes.
// libavformat's muxer blends each frame over the last, so that transparent ones leave trails, and
// libwebp's own holds the whole film in memory and merges equal frames. Hence this one.
#include <string.h>

#include "video/formats/formats.h"

enum {
    RIFF_HEADER = 12,
    VP8X_CHUNK = 18,
    FRAME_HEADER = 16,
    HAS_ANIMATION = 0x02,
    HAS_ALPHA = 0x10,
    DO_NOT_BLEND = 0x02,
};

static void put_size(ByteIo *io, const EncoderConfig *config) {
    io_put_number(io, (uint64_t)config->width - 1, 3);
    io_put_number(io, (uint64_t)config->height - 1, 3);
}

static bool webp_begin(PacketWriter *writer, const AVCodecParameters *codecpar, Error *error) {
    (void)codecpar;
    ByteIo *io = &writer->io;
    if (!io_create(io, writer->file.path, error))
        return false;
    if (writer->file.format->kind == FORMAT_IMAGE)
        return true;
    io_put_text(io, "RIFF....WEBPVP8X");
    io_put_number(io, VP8X_CHUNK - 8, 4);
    io_put_number(io, HAS_ANIMATION | (writer->file.format->params.alpha ? HAS_ALPHA : 0), 4);
    put_size(io, writer->file.format->config);
    io_put_text(io, "ANIM");
    io_put_number(io, 6, 4);
    io_put_number(io, 0, 4); // a transparent background
    io_put_number(io, (uint64_t)writer->file.format->params.plays, 2);
    return true;
}

static bool webp_write(PacketWriter *writer, AVPacket *packet, Error *error) {
    ByteIo *io = &writer->io;
    if (writer->file.format->kind == FORMAT_IMAGE) {
        io_put(io, packet->data, (size_t)packet->size);
        return true;
    }
    // Each packet is a whole still: keep its picture, and drop its headers.
    if (packet->size < RIFF_HEADER + 8)
        return error_failed(error, "libwebp made an empty frame");
    const bool extended = memcmp(packet->data + RIFF_HEADER, "VP8X", 4) == 0;
    const int skip = FFMIN(RIFF_HEADER + (extended ? VP8X_CHUNK : 0), packet->size);
    const size_t length = (size_t)(packet->size - skip);
    if (io->position + packet->size + FRAME_HEADER > UINT32_MAX)
        return error_failed(error, "a .webp file cannot exceed 4 GB; write a .webm");
    const AVRational frame = av_inv_q(writer->file.format->config->rate), millisecond = {1, 1000};
    const int64_t duration = av_rescale_q(packet->pts + 1, frame, millisecond) -
                             av_rescale_q(packet->pts, frame, millisecond);
    io_put_text(io, "ANMF");
    io_put_number(io, FRAME_HEADER + length, 4);
    io_put_number(io, 0, 6); // the top left corner
    put_size(io, writer->file.format->config);
    io_put_number(io, (uint64_t)FFMIN(duration, 0xFFFFFF), 3);
    io_put_number(io, DO_NOT_BLEND, 1);
    io_put(io, packet->data + skip, length);
    return true;
}

static bool webp_end(PacketWriter *writer, Error *error) {
    (void)error;
    const int64_t size = writer->io.position;
    io_seek(&writer->io, 4);
    io_put_number(&writer->io, (uint64_t)size - 8, 4);
    return true;
}

const PacketWriterType WEBP_WRITER = {.begin = webp_begin, .write = webp_write, .end = webp_end};

int webp_count(ByteIo *io) {
    io_seek(io, 4);
    io_expect(io, (int64_t)io_get_number(io, 4) == io->size - 8);
    io_seek(io, RIFF_HEADER);
    int frames = 0;
    while (io_expect(io, true) && io->position < io->size) {
        char name[5] = {0};
        io_get(io, name, 4);
        const int length = io_get_length(io);
        io_seek(io, io->position + length + length % 2);
        frames += !strcmp(name, "ANMF") || !strcmp(name, "VP8 ") || !strcmp(name, "VP8L");
    }
    return frames;
}
