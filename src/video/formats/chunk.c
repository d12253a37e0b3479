#include "video/formats/chunk.h"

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

static void put_block(ByteIo *io, const uint8_t *data, size_t length) {
    io_put_number(io, length, 4);
    io_put(io, data, length);
}

static bool chunk_begin(PacketWriter *writer, const AVCodecParameters *codecpar, Error *error) {
    ByteIo *io = &writer->io;
    if (!io_create(io, writer->file.path, error))
        return false;
    io->checksumming = true;
    io_put_text(io, CHUNK_MAGIC);
    io_put_number(io, VERSION, 4);
    for (int i = 0; i < COUNT_OF(PROPERTIES); i++) {
        uint32_t value;
        memcpy(&value, (const char *)codecpar + PROPERTIES[i], sizeof value);
        io_put_number(io, value, 4);
    }
    put_block(io, codecpar->extradata, (size_t)codecpar->extradata_size);
    return true;
}

static bool chunk_write(PacketWriter *writer, AVPacket *packet, Error *error) {
    (void)error;
    ByteIo *io = &writer->io;
    io_put_number(io, (uint64_t)packet->pts, 4);
    io_put_number(io, (uint64_t)packet->flags, 4);
    put_block(io, packet->data, (size_t)packet->size);
    for (int i = 0; i < COUNT_OF(SIDE_DATA); i++) {
        size_t length = 0;
        const uint8_t *data = av_packet_get_side_data(packet, SIDE_DATA[i], &length);
        put_block(io, data, length);
    }
    return true;
}

static bool chunk_end(PacketWriter *writer, Error *error) {
    (void)error;
    io_put_number(&writer->io, (uint64_t)writer->frames, 4);
    io_put_number(&writer->io, (uint64_t)writer->delay, 4);
    io_put_number(&writer->io, writer->io.sum, 4);
    return true;
}

const PacketWriterType CHUNK_WRITER = {
    .begin = chunk_begin, .write = chunk_write, .end = chunk_end};

static void read_trailer(ChunkReader *chunk) {
    ByteIo *io = &chunk->io;
    io_seek(io, io->size - TRAILER);
    const int64_t frames = (int64_t)io_get_number(io, 4);
    const int64_t delay = (int64_t)io_get_number(io, 4);
    const int64_t most = FFMIN(io->size / SMALLEST_FRAME, INT_MAX);
    if (io_expect(io, frames <= most && delay < frames)) {
        chunk->frames = (int)frames;
        chunk->delay = (int)delay;
    }
    io_seek(io, 0);
}

static bool read_header(ChunkReader *chunk, Error *error) {
    ByteIo *io = &chunk->io;
    AVCodecParameters *codecpar = chunk->codecpar;
    char magic[sizeof CHUNK_MAGIC] = {0};
    io->checksumming = true;
    io_get(io, magic, sizeof magic - 1);
    const uint64_t version = io_get_number(io, 4);
    if (io_expect(io, strcmp(magic, CHUNK_MAGIC) == 0) && version != VERSION)
        return error_failed(error, "%s is a chunk from another version of this program", io->name);
    codecpar->codec_type = AVMEDIA_TYPE_VIDEO;
    for (int i = 0; i < COUNT_OF(PROPERTIES); i++) {
        const uint32_t value = (uint32_t)io_get_number(io, 4);
        memcpy((char *)codecpar + PROPERTIES[i], &value, sizeof value);
    }
    const int length = io_get_length(io);
    if (length > 0) {
        codecpar->extradata = av_mallocz((size_t)length + AV_INPUT_BUFFER_PADDING_SIZE);
        if (!codecpar->extradata)
            return error_failed(error, "out of memory");
        codecpar->extradata_size = length;
        io_get(io, codecpar->extradata, (size_t)length);
    }
    return io_check(io, error);
}

bool chunk_open(ChunkReader *chunk, const char *path, Error *error) {
    *chunk = (ChunkReader){.codecpar = avcodec_parameters_alloc(), .packet = av_packet_alloc()};
    if (!chunk->codecpar || !chunk->packet)
        return error_failed(error, "out of memory");
    if (!io_open(&chunk->io, path, error))
        return false;
    read_trailer(chunk);
    return read_header(chunk, error);
}

void chunk_close(ChunkReader *chunk) {
    io_release(&chunk->io);
    avcodec_parameters_free(&chunk->codecpar);
    av_packet_free(&chunk->packet);
}

static void check_sum(ByteIo *io) {
    io_get_number(io, TRAILER - 4);
    const uint32_t sum = io->sum;
    io_expect(io, io_get_number(io, 4) == sum && io->position == io->size);
}

bool chunk_read(ChunkReader *chunk, Error *error) {
    ByteIo *io = &chunk->io;
    AVPacket *packet = chunk->packet;
    av_packet_unref(packet);
    const int64_t frame = (int64_t)io_get_number(io, 4);
    const int flags = (int)io_get_number(io, 4);
    io_expect(io, frame < chunk->frames && frame + chunk->delay >= chunk->frames_read);
    if (av_new_packet(packet, io_get_length(io)) < 0)
        return error_failed(error, "out of memory");
    io_get(io, packet->data, (size_t)packet->size);
    packet->pts = frame;
    packet->flags = flags;
    for (int i = 0; i < COUNT_OF(SIDE_DATA); i++) {
        const size_t length = (size_t)io_get_length(io);
        if (length == 0)
            continue;
        uint8_t *data = av_packet_new_side_data(packet, SIDE_DATA[i], length);
        if (!data)
            return error_failed(error, "out of memory");
        io_get(io, data, length);
    }
    if (++chunk->frames_read == chunk->frames)
        check_sum(io);
    return io_check(io, error);
}
