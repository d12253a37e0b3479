// libavformat's muxer blends each frame over the last, so that transparent ones leave trails, and
// libwebp's own holds the whole film in memory and merges equal frames. Hence this one.
#include "video/webp.h"

#include <string.h>

enum {
    RIFF_HEADER = 12,
    VP8X_CHUNK = 18,
    FRAME_HEADER = 16,
    HAS_ANIMATION = 0x02,
    HAS_ALPHA = 0x10,
    DO_NOT_BLEND = 0x02,
};

static void put_size(Stream *stream, const Coding *coding) {
    stream_put_number(stream, (uint64_t)coding->width - 1, 3);
    stream_put_number(stream, (uint64_t)coding->height - 1, 3);
}

static bool webp_begin(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
                       Error *error) {
    (void)codec;
    Stream *stream = &sink->stream;
    if (!stream_create(stream, params->path, error))
        return false;
    if (sink->format->kind == FORMAT_IMAGE)
        return true;
    stream_put_text(stream, "RIFF....WEBPVP8X");
    stream_put_number(stream, VP8X_CHUNK - 8, 4);
    stream_put_number(stream, HAS_ANIMATION | (sink->format->params.alpha ? HAS_ALPHA : 0), 4);
    put_size(stream, &sink->format->coding);
    stream_put_text(stream, "ANIM");
    stream_put_number(stream, 6, 4);
    stream_put_number(stream, 0, 6); // a transparent background, and loop for ever
    return true;
}

static bool webp_write(Sink *sink, AVPacket *packet, Error *error) {
    Stream *stream = &sink->stream;
    if (sink->format->kind == FORMAT_IMAGE) {
        stream_put(stream, packet->data, (size_t)packet->size);
        return true;
    }
    // Each packet is a whole still: keep its picture, and drop its headers.
    if (packet->size < RIFF_HEADER + 8)
        return error_failed(error, "libwebp made an empty frame");
    const bool extended = memcmp(packet->data + RIFF_HEADER, "VP8X", 4) == 0;
    const int skip = FFMIN(RIFF_HEADER + (extended ? VP8X_CHUNK : 0), packet->size);
    const size_t length = (size_t)(packet->size - skip);
    if (stream->position + packet->size + FRAME_HEADER > UINT32_MAX)
        return error_failed(error, "a .webp file cannot exceed 4 GB; write a .webm");
    const AVRational frame = av_inv_q(sink->format->coding.rate), millisecond = {1, 1000};
    const int64_t duration = av_rescale_q(packet->pts + 1, frame, millisecond) -
                             av_rescale_q(packet->pts, frame, millisecond);
    stream_put_text(stream, "ANMF");
    stream_put_number(stream, FRAME_HEADER + length, 4);
    stream_put_number(stream, 0, 6); // the top left corner
    put_size(stream, &sink->format->coding);
    stream_put_number(stream, (uint64_t)FFMIN(duration, 0xFFFFFF), 3);
    stream_put_number(stream, DO_NOT_BLEND, 1);
    stream_put(stream, packet->data + skip, length);
    return true;
}

static bool webp_end(Sink *sink, Error *error) {
    (void)error;
    const int64_t size = sink->stream.position;
    stream_seek(&sink->stream, 4);
    stream_put_number(&sink->stream, (uint64_t)size - 8, 4);
    return true;
}

const SinkType WEBP_SINK = {.begin = webp_begin, .write = webp_write, .end = webp_end};

int webp_count(Stream *stream) {
    stream_seek(stream, 4);
    stream_expect(stream, (int64_t)stream_get_number(stream, 4) == stream->size - 8);
    stream_seek(stream, RIFF_HEADER);
    int frames = 0;
    while (stream_expect(stream, true) && stream->position < stream->size) {
        char name[5] = {0};
        stream_get(stream, name, 4);
        const int length = stream_get_length(stream);
        stream_seek(stream, stream->position + length + length % 2);
        frames += !strcmp(name, "ANMF") || !strcmp(name, "VP8 ") || !strcmp(name, "VP8L");
    }
    return frames;
}
