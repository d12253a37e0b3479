#include "video/encoder.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "video/codecs/av_encoder.h"
#include "video/codecs/convert.h"
#include "video/codecs/quantizer.h"
#include "video/formats/chunk.h"
#include "video/formats/container.h"

struct Encoder {
    FileParams file;
    int frames;

    ByteIo io; // for a picture that the container writes itself

    AVCodecContext *context; // for any other file
    AVFrame *frame;
    AVPacket *packet;
    Quantizer *quantizer; // borrowed, or NULL
    PacketWriter writer;
};

static bool check(const Encoder *encoder, int result, Error *error) {
    return libav_check(result, "encode with", encoder->context->codec->name, error);
}

static AVCodecContext *open_lossless(const EncoderConfig *film, Error *error) {
    EncoderConfig config = {.codec.encoder = avcodec_find_encoder(ENCODER_LOSSLESS),
                            .pix_fmt = AV_PIX_FMT_RGBA,
                            .width = film->width,
                            .height = film->height,
                            .rate = film->rate};
    AVCodecContext *context = NULL;
    if (!config.codec.encoder)
        libav_check(AVERROR_ENCODER_NOT_FOUND, "start", "png", error);
    else if (libav_check(
                 av_dict_parse_string(&config.options, "compression_level=1 pred=up", "=", " ", 0),
                 "start", "png", error))
        context = av_encoder_open(&config, 0, false, error);
    av_dict_free(&config.options);
    return context;
}

static bool start(Encoder *encoder, Error *error) {
    const FileParams *file = &encoder->file;
    const Container *container = file->format->container;
    if (container->write_image)
        return io_create(&encoder->io, file->path, error);
    encoder->frame = av_frame_alloc();
    encoder->packet = av_packet_alloc();
    if (!encoder->frame || !encoder->packet)
        return error_failed(error, "out of memory");
    const bool chunk = file->chunk && file->format->kind == FORMAT_FILM;
    EncoderConfig config = *file->format->config;
    if (file->chunk_count > 0 && file->chunk_count <= FEW_CHUNKS)
        config.threads = file->format->most_threads;
    encoder->context = chunk && container->animation
                           ? open_lossless(&config, error)
                           : av_encoder_open(&config, file->gpu, false, error);
    AVCodecParameters *codecpar =
        encoder->context ? av_encoder_parameters(encoder->context, error) : NULL;
    const PacketWriterType *type = chunk ? &CHUNK_WRITER : container->packet_writer;
    const bool started =
        codecpar && packet_writer_open(&encoder->writer, type, file, codecpar, error);
    avcodec_parameters_free(&codecpar);
    return started;
}

Encoder *encoder_create(const FileParams *params, Quantizer *quantizer, Error *error) {
    Encoder *encoder = memory_alloc(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->file = *params;
    encoder->quantizer = quantizer;
    if (start(encoder, error))
        return encoder;
    encoder_destroy(encoder);
    return NULL;
}

void encoder_destroy(Encoder *encoder) {
    if (!encoder)
        return;
    io_release(&encoder->io);
    packet_writer_release(&encoder->writer);
    av_encoder_close(encoder->context, encoder->frames > 0);
    av_frame_free(&encoder->frame);
    av_packet_free(&encoder->packet);
    free(encoder);
}

// Sends a frame, or NULL for the end, and passes on every packet that is ready.
static bool encode(Encoder *encoder, const AVFrame *frame, Error *error) {
    int result = avcodec_send_frame(encoder->context, frame);
    if (!check(encoder, result, error))
        return false;
    while ((result = avcodec_receive_packet(encoder->context, encoder->packet)) >= 0) {
        if (encoder->packet->pts == AV_NOPTS_VALUE)
            encoder->packet->pts = encoder->writer.frames;
        if (encoder->packet->dts == AV_NOPTS_VALUE)
            encoder->packet->dts = encoder->packet->pts;
        // Draining a slow encoder can take minutes.
        if (!packet_writer_write(&encoder->writer, encoder->packet, error) ||
            (!frame && !cancel_check(error)))
            return false;
    }
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF || check(encoder, result, error);
}

static void describe_frame(AVFrame *frame, const AVCodecContext *context) {
    frame->format = context->pix_fmt;
    frame->width = context->width;
    frame->height = context->height;
    frame->sample_aspect_ratio = context->sample_aspect_ratio;
    frame->color_range = context->color_range;
    frame->color_primaries = context->color_primaries;
    frame->color_trc = context->color_trc;
    frame->colorspace = context->colorspace;
    frame->chroma_location = context->chroma_sample_location;
    frame->quality = context->global_quality;
}

static void free_nothing(void *opaque, uint8_t *data) { // NOLINT(readability-non-const-parameter)
    (void)opaque;
    (void)data;
}

// libavcodec copies any frame that has no counted reference, so give it one that frees nothing.
static bool share_planes(AVFrame *frame, const Image *image, Error *error) {
    for (int i = 0; i < 3; i++) {
        frame->data[i] = image->planes[i];
        frame->linesize[i] = image->strides[i];
    }
    frame->buf[0] = av_buffer_create(image->planes[0], image_bytes(image), free_nothing, NULL,
                                     AV_BUFFER_FLAG_READONLY);
    return frame->buf[0] || error_failed(error, "out of memory");
}

static bool quantize(const Encoder *encoder, const Image *image, Error *error) {
    Quantizer *quantizer = encoder->quantizer;
    if (!quantizer) {
        quantizer = quantizer_create(encoder->file.format->params.alpha, error);
        if (!quantizer)
            return false;
        quantizer_count(quantizer, image);
    }
    quantizer_apply(quantizer, image, encoder->frame);
    if (quantizer != encoder->quantizer)
        quantizer_destroy(quantizer);
    return true;
}

static bool fill_frame(Encoder *encoder, const Image *image, Error *error) {
    AVFrame *frame = encoder->frame;
    describe_frame(frame, encoder->context);
    if (image->format == PIXELS_YUV420 && encoder->file.format->config->codec.copies_frames &&
        !(encoder->context->active_thread_type & FF_THREAD_FRAME))
        return share_planes(frame, image, error);
    if (!check(encoder, av_frame_get_buffer(frame, 0), error))
        return false;
    if (frame->format == AV_PIX_FMT_PAL8)
        return quantize(encoder, image, error);
    convert_image(image, encoder->file.format->params.alpha, frame);
    return true;
}

bool encoder_write(Encoder *encoder, const Image *image, Error *error) {
    const OutputFormat *format = encoder->file.format;
    if (image->format != format->pixels || image->width != format->params.width ||
        image->height != format->params.height)
        return error_failed(error, "a frame does not match the format of %s", encoder->file.path);
    if (encoder->frames > 0 && format->kind == FORMAT_IMAGE)
        return error_failed(error, "%s can hold only one frame", encoder->file.path);
    if (!encoder->context) {
        encoder->frames++;
        return format->container->write_image(&encoder->io, &encoder->file, image, error) &&
               io_check(&encoder->io, error);
    }
    bool written = fill_frame(encoder, image, error);
    if (written) {
        encoder->frame->pts = encoder->frames++;
        written = encode(encoder, encoder->frame, error);
    }
    av_frame_unref(encoder->frame);
    return written;
}

bool encoder_finish(Encoder *encoder, Error *error) {
    if (encoder->frames == 0)
        return error_failed(error, "%s has no frames", encoder->file.path);
    if (!encoder->context)
        return io_finish(&encoder->io, error);
    if (!encode(encoder, NULL, error))
        return false;
    if (encoder->writer.frames != encoder->frames)
        return error_failed(error,
                            "%s made %d packets from %d frames; use another codec or options",
                            encoder->context->codec->name, encoder->writer.frames, encoder->frames);
    return packet_writer_finish(&encoder->writer, error);
}
