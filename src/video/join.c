#include "video/join.h"

#include <string.h>

#include "base/cancel.h"
#include "video/chunk.h"
#include "video/coder.h"

// A palette is chosen from about this many frames, spread over the film.
enum { STUDIED_FRAMES = 100 };

typedef struct {
    const EncoderParams *output;
    const char *const *chunks;
    int count;
    AVCodecParameters *codec; // the first chunk's
    int frames, delay;        // of the whole film

    Sink sink; // for copying packets

    AVCodecContext *decoder; // for encoding an animation
    AVFrame *frame;
    Quantizer *colours;
    Coder *coder;
} Join;

// Given each packet in turn, with its times counted from the start of the film.
typedef bool PacketVisitor(Join *join, AVPacket *packet, Error *error);

static bool is_same_stream(const AVCodecParameters *a, const AVCodecParameters *b) {
    return a->extradata_size == b->extradata_size &&
           (a->extradata_size == 0 ||
            memcmp(a->extradata, b->extradata, (size_t)a->extradata_size) == 0);
}

static bool survey_chunk(Join *join, Chunk *chunk, Error *error) {
    const Coding *coding = &join->output->format->coding;
    if (chunk->codec->width != coding->width || chunk->codec->height != coding->height ||
        (join->codec && !is_same_stream(join->codec, chunk->codec)))
        return error_failed(error,
                            "%s does not match the rest of the film: it was made with other "
                            "settings, or another version of %s",
                            chunk->stream.name, coding->encoder->name);
    if (chunk->frames > INT_MAX - join->frames)
        return error_failed(error, "the film has too many frames");
    if (!join->codec)
        FFSWAP(AVCodecParameters *, join->codec, chunk->codec);
    join->frames += chunk->frames;
    join->delay = FFMAX(join->delay, chunk->delay);
    return true;
}

static bool survey(Join *join, Error *error) {
    bool sound = true;
    for (int i = 0; sound && i < join->count; i++) {
        Chunk chunk;
        sound = chunk_open(&chunk, join->chunks[i], error) && survey_chunk(join, &chunk, error) &&
                cancel_check(error);
        chunk_close(&chunk);
    }
    return sound && (join->codec || error_failed(error, "there are no chunks to join"));
}

// Chunks differ in how far they reorder frames, short ones least, so all get the greatest delay.
static bool visit_packets(Join *join, PacketVisitor *visit, Error *error) {
    bool sound = true;
    int64_t first = 0;
    for (int i = 0; sound && i < join->count; i++) {
        Chunk chunk;
        sound = chunk_open(&chunk, join->chunks[i], error);
        for (int frame = 0; sound && frame < chunk.frames; frame++) {
            sound = cancel_check(error) && chunk_read(&chunk, error);
            if (!sound)
                break;
            chunk.packet->pts += first;
            chunk.packet->dts = first + frame - join->delay;
            sound = visit(join, chunk.packet, error);
        }
        first += chunk.frames;
        chunk_close(&chunk);
    }
    return sound;
}

static bool copy_packet(Join *join, AVPacket *packet, Error *error) {
    return sink_write(&join->sink, packet, error);
}

static bool copy_film(Join *join, Error *error) {
    const Coding *coding = &join->output->format->coding;
    join->codec->codec_id = coding->encoder->id;
    join->codec->format = coding->layout;
    join->codec->video_delay = join->delay;
    return sink_open(&join->sink, join->output, join->codec, error) &&
           visit_packets(join, copy_packet, error) && sink_finish(&join->sink, error);
}

// The image lasts until the next call.
static bool decode(Join *join, const AVPacket *packet, Image *image, Error *error) {
    const AVFrame *frame = join->frame;
    int result = avcodec_send_packet(join->decoder, packet);
    if (result >= 0)
        result = avcodec_receive_frame(join->decoder, join->frame);
    if (result >= 0 && (frame->format != AV_PIX_FMT_RGBA || frame->width != join->codec->width ||
                        frame->height != join->codec->height))
        result = AVERROR_INVALIDDATA;
    *image =
        (Image){PIXELS_RGBA8, frame->width, frame->height, {frame->data[0]}, {frame->linesize[0]}};
    return libav_check(result, "decode", "a chunk", error);
}

static bool study_packet(Join *join, AVPacket *packet, Error *error) {
    if (packet->pts % (join->frames / STUDIED_FRAMES + 1) != 0)
        return true;
    Image image;
    if (!decode(join, packet, &image, error))
        return false;
    quantizer_study(join->colours, &image);
    return true;
}

static bool encode_packet(Join *join, AVPacket *packet, Error *error) {
    Image image;
    return decode(join, packet, &image, error) && coder_write(join->coder, &image, error);
}

static bool encode_animation(Join *join, Error *error) {
    const Format *format = join->output->format;
    join->decoder = avcodec_alloc_context3(avcodec_find_decoder(CODER_LOSSLESS));
    join->frame = av_frame_alloc();
    if (!join->decoder || !join->frame)
        return error_failed(error, "out of memory");
    if (!libav_check(avcodec_open2(join->decoder, NULL, NULL), "decode", "a chunk", error))
        return false;
    if (format->coding.layout == AV_PIX_FMT_PAL8) {
        join->colours = quantizer_create(format->params.alpha, error);
        if (!join->colours || !visit_packets(join, study_packet, error))
            return false;
    }
    join->coder = coder_create(join->output, join->colours, error);
    return join->coder && visit_packets(join, encode_packet, error) &&
           coder_finish(join->coder, error);
}

bool join_chunks(const EncoderParams *output, const char *const *chunks, int count, Error *error) {
    if (output->format->kind != FORMAT_FILM)
        return error_failed(error, "%s is not made from chunks", output->path);
    Join join = {.output = output, .chunks = chunks, .count = count};
    const bool joined =
        survey(&join, error) &&
        (output->format->container->animation ? encode_animation : copy_film)(&join, error);
    coder_destroy(join.coder);
    quantizer_destroy(join.colours);
    av_frame_free(&join.frame);
    avcodec_free_context(&join.decoder);
    sink_release(&join.sink);
    avcodec_parameters_free(&join.codec);
    return joined;
}
