#include "video/join.h"

#include <string.h>

#include "base/cancel.h"
#include "video/codecs/quantizer.h"
#include "video/encoder.h"
#include "video/formats/chunk.h"
#include "video/formats/container.h"

// A palette is chosen from about this many frames, spread over the film. More would miss fewer
// colours, but each is decoded twice.
enum { PALETTE_FRAMES = 100 };

typedef struct {
    const FileParams *output;
    const char *const *chunks;
    int count;
    AVCodecParameters *codecpar; // the first chunk's
    int frames, delay;           // of the whole film

    PacketWriter writer; // for copying packets

    AVCodecContext *decoder; // for encoding an animation
    AVFrame *frame;
    Quantizer *quantizer;
    Encoder *encoder;
} Joiner;

// Given each packet in turn, with its times counted from the start of the film.
typedef bool PacketVisitor(Joiner *join, AVPacket *packet, Error *error);

static bool is_same_stream(const AVCodecParameters *a, const AVCodecParameters *b) {
    return a->extradata_size == b->extradata_size &&
           (a->extradata_size == 0 ||
            memcmp(a->extradata, b->extradata, (size_t)a->extradata_size) == 0);
}

static bool scan_chunk(Joiner *join, ChunkReader *chunk, Error *error) {
    const EncoderConfig *config = join->output->format->config;
    if (chunk->codecpar->width != config->width || chunk->codecpar->height != config->height ||
        (join->codecpar && !is_same_stream(join->codecpar, chunk->codecpar)))
        return error_failed(error,
                            "%s does not match the rest of the film: it was made with other "
                            "settings, or another version of %s",
                            chunk->io.name, config->codec.encoder->name);
    if (chunk->frames > INT_MAX - join->frames)
        return error_failed(error, "the film has too many frames");
    if (!join->codecpar)
        FFSWAP(AVCodecParameters *, join->codecpar, chunk->codecpar);
    join->frames += chunk->frames;
    join->delay = FFMAX(join->delay, chunk->delay);
    return true;
}

static bool scan_chunks(Joiner *join, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < join->count; i++) {
        ChunkReader chunk;
        ok = chunk_open(&chunk, join->chunks[i], error) && scan_chunk(join, &chunk, error) &&
             cancel_check(error);
        chunk_close(&chunk);
    }
    return ok && (join->codecpar || error_failed(error, "there are no chunks to join"));
}

// Chunks differ in how far they reorder frames, short ones least, so all get the greatest delay.
static bool visit_packets(Joiner *join, PacketVisitor *visit, Error *error) {
    const int wanted = FFMAX(join->output->repeated_frames, join->frames);
    bool ok = true, is_full = false;
    int64_t first = 0, latest = -1;
    for (int i = 0; ok && !is_full; i = (i + 1) % join->count) {
        ChunkReader chunk;
        ok = chunk_open(&chunk, join->chunks[i], error);
        for (int frame = 0; ok && !is_full && frame < chunk.frames; frame++) {
            ok = cancel_check(error) && chunk_read(&chunk, error);
            if (!ok)
                break;
            const int64_t number = first + frame;
            chunk.packet->pts += first;
            chunk.packet->dts = number - join->delay;
            latest = FFMAX(latest, chunk.packet->pts);
            is_full = number + 1 >= wanted && (latest <= number || frame + 1 == chunk.frames);
            ok = visit(join, chunk.packet, error);
        }
        first += chunk.frames;
        chunk_close(&chunk);
    }
    return ok;
}

static bool copy_packet(Joiner *join, AVPacket *packet, Error *error) {
    return packet_writer_write(&join->writer, packet, error);
}

static bool copy_film(Joiner *join, Error *error) {
    const EncoderConfig *config = join->output->format->config;
    join->codecpar->codec_id = config->codec.encoder->id;
    join->codecpar->format = config->pix_fmt;
    join->codecpar->video_delay = join->delay;
    const PacketWriterType *type = join->output->format->container->packet_writer;
    return packet_writer_open(&join->writer, type, join->output, join->codecpar, error) &&
           visit_packets(join, copy_packet, error) && packet_writer_finish(&join->writer, error);
}

// The image lasts until the next call.
static bool decode(Joiner *join, const AVPacket *packet, Image *image, Error *error) {
    const AVFrame *frame = join->frame;
    int result = avcodec_send_packet(join->decoder, packet);
    if (result >= 0)
        result = avcodec_receive_frame(join->decoder, join->frame);
    if (result >= 0 && (frame->format != AV_PIX_FMT_RGBA || frame->width != join->codecpar->width ||
                        frame->height != join->codecpar->height))
        result = AVERROR_INVALIDDATA;
    *image =
        (Image){PIXELS_RGBA8, frame->width, frame->height, {frame->data[0]}, {frame->linesize[0]}};
    return libav_check(result, "decode", "a chunk", error);
}

static bool count_colours(Joiner *join, AVPacket *packet, Error *error) {
    if (packet->pts % (join->frames / PALETTE_FRAMES + 1) != 0)
        return true;
    Image image;
    if (!decode(join, packet, &image, error))
        return false;
    quantizer_count(join->quantizer, &image);
    return true;
}

static bool encode_packet(Joiner *join, AVPacket *packet, Error *error) {
    Image image;
    return decode(join, packet, &image, error) && encoder_write(join->encoder, &image, error);
}

static bool encode_animation(Joiner *join, Error *error) {
    const OutputFormat *format = join->output->format;
    join->decoder = avcodec_alloc_context3(avcodec_find_decoder(ENCODER_LOSSLESS));
    join->frame = av_frame_alloc();
    if (!join->decoder || !join->frame)
        return error_failed(error, "out of memory");
    if (!libav_check(avcodec_open2(join->decoder, NULL, NULL), "decode", "a chunk", error))
        return false;
    if (format->config->pix_fmt == AV_PIX_FMT_PAL8) {
        join->quantizer = quantizer_create(format->params.alpha, error);
        if (!join->quantizer || !visit_packets(join, count_colours, error))
            return false;
    }
    join->encoder = encoder_create(join->output, join->quantizer, error);
    return join->encoder && visit_packets(join, encode_packet, error) &&
           encoder_finish(join->encoder, error);
}

bool join_chunks(const FileParams *output, const char *const *chunks, int count, Error *error) {
    if (output->format->kind != FORMAT_FILM)
        return error_failed(error, "%s is not made from chunks", output->path);
    Joiner join = {.output = output, .chunks = chunks, .count = count};
    const bool joined =
        scan_chunks(&join, error) &&
        (output->format->container->animation ? encode_animation : copy_film)(&join, error);
    encoder_destroy(join.encoder);
    quantizer_destroy(join.quantizer);
    av_frame_free(&join.frame);
    avcodec_free_context(&join.decoder);
    packet_writer_release(&join.writer);
    avcodec_parameters_free(&join.codecpar);
    return joined;
}
