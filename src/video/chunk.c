#include "video/chunk.h"

#include <string.h>

#include "base/memory.h"

enum { VERSION = 1, TRAILER = 12, SMALLEST_FRAME = 20 };

// In the order of the file. The colour values are those of H.273, so FFmpeg cannot renumber them.
#define PROPERTY(name) offsetof(AVCodecParameters, name)
static const size_t PROPERTIES[] = {
    PROPERTY(width),           PROPERTY(height),
    PROPERTY(codec_tag),       PROPERTY(profile),
    PROPERTY(level),           PROPERTY(bits_per_coded_sample),
    PROPERTY(field_order),     PROPERTY(bits_per_raw_sample),
    PROPERTY(color_range),     PROPERTY(color_primaries),
    PROPERTY(color_trc),       PROPERTY(color_space),
    PROPERTY(chroma_location),
};

// VP9 carries alpha in the first, and libaom its stream header in the second.
static const enum AVPacketSideDataType SIDE_DATA[] = {AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL,
                                                      AV_PKT_DATA_NEW_EXTRADATA};

static void put_block(Stream *stream, const uint8_t *data, size_t length) {
    stream_put_number(stream, length, 4);
    stream_put(stream, data, length);
}

static bool chunk_begin(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
                        Error *error) {
    Stream *stream = &sink->stream;
    if (!stream_create(stream, params->path, error))
        return false;
    stream->summing = true;
    stream_put_text(stream, CHUNK_MAGIC);
    stream_put_number(stream, VERSION, 4);
    for (int i = 0; i < COUNT_OF(PROPERTIES); i++) {
        uint32_t value;
        memcpy(&value, (const char *)codec + PROPERTIES[i], sizeof value);
        stream_put_number(stream, value, 4);
    }
    put_block(stream, codec->extradata, (size_t)codec->extradata_size);
    return true;
}

static bool chunk_write(Sink *sink, AVPacket *packet, Error *error) {
    (void)error;
    Stream *stream = &sink->stream;
    stream_put_number(stream, (uint64_t)packet->pts, 4);
    stream_put_number(stream, (uint64_t)packet->flags, 4);
    put_block(stream, packet->data, (size_t)packet->size);
    for (int i = 0; i < COUNT_OF(SIDE_DATA); i++) {
        size_t length = 0;
        const uint8_t *data = av_packet_get_side_data(packet, SIDE_DATA[i], &length);
        put_block(stream, data, length);
    }
    return true;
}

static bool chunk_end(Sink *sink, Error *error) {
    (void)error;
    stream_put_number(&sink->stream, (uint64_t)sink->frames, 4);
    stream_put_number(&sink->stream, (uint64_t)sink->delay, 4);
    stream_put_number(&sink->stream, sink->stream.sum, 4);
    return true;
}

const SinkType CHUNK_SINK = {.begin = chunk_begin, .write = chunk_write, .end = chunk_end};

static void read_trailer(Chunk *chunk) {
    Stream *stream = &chunk->stream;
    stream_seek(stream, stream->size - TRAILER);
    const int64_t frames = (int64_t)stream_get_number(stream, 4);
    const int64_t delay = (int64_t)stream_get_number(stream, 4);
    const int64_t most = FFMIN(stream->size / SMALLEST_FRAME, INT_MAX);
    if (stream_expect(stream, frames <= most && delay < frames)) {
        chunk->frames = (int)frames;
        chunk->delay = (int)delay;
    }
    stream_seek(stream, 0);
}

static bool read_header(Chunk *chunk, Error *error) {
    Stream *stream = &chunk->stream;
    AVCodecParameters *codec = chunk->codec;
    char magic[sizeof CHUNK_MAGIC] = {0};
    stream->summing = true;
    stream_get(stream, magic, sizeof magic - 1);
    const uint64_t version = stream_get_number(stream, 4);
    if (stream_expect(stream, strcmp(magic, CHUNK_MAGIC) == 0) && version != VERSION)
        return error_failed(error, "%s is a chunk from another version of this program",
                            stream->name);
    codec->codec_type = AVMEDIA_TYPE_VIDEO;
    for (int i = 0; i < COUNT_OF(PROPERTIES); i++) {
        const uint32_t value = (uint32_t)stream_get_number(stream, 4);
        memcpy((char *)codec + PROPERTIES[i], &value, sizeof value);
    }
    const int length = stream_get_length(stream);
    if (length > 0) {
        codec->extradata = av_mallocz((size_t)length + AV_INPUT_BUFFER_PADDING_SIZE);
        if (!codec->extradata)
            return error_failed(error, "out of memory");
        codec->extradata_size = length;
        stream_get(stream, codec->extradata, (size_t)length);
    }
    return stream_check(stream, error);
}

bool chunk_open(Chunk *chunk, const char *path, Error *error) {
    *chunk = (Chunk){.codec = avcodec_parameters_alloc(), .packet = av_packet_alloc()};
    if (!chunk->codec || !chunk->packet)
        return error_failed(error, "out of memory");
    if (!stream_open(&chunk->stream, path, error))
        return false;
    read_trailer(chunk);
    return read_header(chunk, error);
}

void chunk_close(Chunk *chunk) {
    stream_release(&chunk->stream);
    avcodec_parameters_free(&chunk->codec);
    av_packet_free(&chunk->packet);
}

static void check_sum(Stream *stream) {
    stream_get_number(stream, TRAILER - 4);
    const uint32_t sum = stream->sum;
    stream_expect(stream, stream_get_number(stream, 4) == sum && stream->position == stream->size);
}

bool chunk_read(Chunk *chunk, Error *error) {
    Stream *stream = &chunk->stream;
    AVPacket *packet = chunk->packet;
    av_packet_unref(packet);
    const int64_t frame = (int64_t)stream_get_number(stream, 4);
    const int flags = (int)stream_get_number(stream, 4);
    stream_expect(stream, frame < chunk->frames && frame + chunk->delay >= chunk->frames_read);
    if (av_new_packet(packet, stream_get_length(stream)) < 0)
        return error_failed(error, "out of memory");
    stream_get(stream, packet->data, (size_t)packet->size);
    packet->pts = frame;
    packet->flags = flags;
    for (int i = 0; i < COUNT_OF(SIDE_DATA); i++) {
        const size_t length = (size_t)stream_get_length(stream);
        if (length == 0)
            continue;
        uint8_t *data = av_packet_new_side_data(packet, SIDE_DATA[i], length);
        if (!data)
            return error_failed(error, "out of memory");
        stream_get(stream, data, length);
    }
    if (++chunk->frames_read == chunk->frames)
        check_sum(stream);
    return stream_check(stream, error);
}
