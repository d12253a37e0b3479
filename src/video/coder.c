#include "video/coder.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "video/avcontext.h"
#include "video/convert.h"
#include "video/sink.h"

struct Coder {
    const Format *format;
    AVCodecContext *context;
    AVFrame *frame;
    AVPacket *packet;
    Quantizer *colours; // borrowed, or NULL
    Sink sink;
    int frames;
};

static bool check(const Coder *coder, int result, Error *error) {
    return libav_check(result, "encode with", coder->context->codec->name, error);
}

static AVCodecContext *open_lossless(const Coding *film, Error *error) {
    Coding coding = {.encoder = avcodec_find_encoder(CODER_LOSSLESS),
                     .layout = AV_PIX_FMT_RGBA,
                     .width = film->width,
                     .height = film->height,
                     .rate = film->rate};
    AVCodecContext *context = NULL;
    if (!coding.encoder)
        libav_check(AVERROR_ENCODER_NOT_FOUND, "start", "png", error);
    else if (libav_check(
                 av_dict_parse_string(&coding.options, "compression_level=1 pred=up", "=", " ", 0),
                 "start", "png", error))
        context = avcontext_open(&coding, false, error);
    coding_release(&coding);
    return context;
}

static bool start(Coder *coder, const EncoderParams *params, Error *error) {
    const Coding *coding = &coder->format->coding;
    coder->frame = av_frame_alloc();
    coder->packet = av_packet_alloc();
    if (!coder->frame || !coder->packet)
        return error_failed(error, "out of memory");
    coder->context = params->chunk && coder->format->container->animation
                         ? open_lossless(coding, error)
                         : avcontext_open(coding, false, error);
    AVCodecParameters *codec = coder->context ? avcontext_parameters(coder->context, error) : NULL;
    const bool started = codec && sink_open(&coder->sink, params, codec, error);
    avcodec_parameters_free(&codec);
    return started;
}

Coder *coder_create(const EncoderParams *params, Quantizer *colours, Error *error) {
    Coder *coder = memory_alloc(1, sizeof *coder, error);
    if (!coder)
        return NULL;
    coder->format = params->format;
    coder->colours = colours;
    if (start(coder, params, error))
        return coder;
    coder_destroy(coder);
    return NULL;
}

void coder_destroy(Coder *coder) {
    if (!coder)
        return;
    sink_release(&coder->sink);
    avcontext_close(coder->context, coder->frames > 0);
    av_frame_free(&coder->frame);
    av_packet_free(&coder->packet);
    free(coder);
}

// Sends a frame, or NULL for the end, and passes on every packet that is ready.
static bool encode(Coder *coder, const AVFrame *frame, Error *error) {
    int result = avcodec_send_frame(coder->context, frame);
    if (!check(coder, result, error))
        return false;
    while ((result = avcodec_receive_packet(coder->context, coder->packet)) >= 0) {
        if (coder->packet->pts == AV_NOPTS_VALUE)
            coder->packet->pts = coder->sink.frames;
        if (coder->packet->dts == AV_NOPTS_VALUE)
            coder->packet->dts = coder->packet->pts;
        // Draining a slow encoder can take minutes.
        if (!sink_write(&coder->sink, coder->packet, error) || (!frame && !cancel_check(error)))
            return false;
    }
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF || check(coder, result, error);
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

static void leave_alone(void *opaque, uint8_t *data) { // NOLINT(readability-non-const-parameter)
    (void)opaque;
    (void)data;
}

// libavcodec copies any frame that has no counted reference, so give it one that frees nothing.
static bool lend(AVFrame *frame, const Image *image, Error *error) {
    for (int i = 0; i < 3; i++) {
        frame->data[i] = image->planes[i];
        frame->linesize[i] = image->strides[i];
    }
    const size_t size = (size_t)(image->planes[2] - image->planes[0]) +
                        (size_t)image->strides[2] * (size_t)image->height / 2;
    frame->buf[0] =
        av_buffer_create(image->planes[0], size, leave_alone, NULL, AV_BUFFER_FLAG_READONLY);
    return frame->buf[0] || error_failed(error, "out of memory");
}

static bool quantize(const Coder *coder, const Image *image, Error *error) {
    Quantizer *colours = coder->colours;
    if (!colours) {
        colours = quantizer_create(coder->format->params.alpha, error);
        if (!colours)
            return false;
        quantizer_study(colours, image);
    }
    quantizer_apply(colours, image, coder->frame);
    if (colours != coder->colours)
        quantizer_destroy(colours);
    return true;
}

static bool fill_frame(Coder *coder, const Image *image, Error *error) {
    AVFrame *frame = coder->frame;
    describe_frame(frame, coder->context);
    if (image->format == PIXELS_YUV420 && coder->format->coding.codec.copies_frames &&
        !(coder->context->active_thread_type & FF_THREAD_FRAME))
        return lend(frame, image, error);
    if (!check(coder, av_frame_get_buffer(frame, 0), error))
        return false;
    if (frame->format == AV_PIX_FMT_PAL8)
        return quantize(coder, image, error);
    convert_image(image, coder->format->params.alpha, frame);
    return true;
}

bool coder_write(Coder *coder, const Image *image, Error *error) {
    bool written = fill_frame(coder, image, error);
    if (written) {
        coder->frame->pts = coder->frames++;
        written = encode(coder, coder->frame, error);
    }
    av_frame_unref(coder->frame);
    return written;
}

bool coder_finish(Coder *coder, Error *error) {
    if (!encode(coder, NULL, error))
        return false;
    if (coder->sink.frames != coder->frames)
        return error_failed(error,
                            "%s made %d packets from %d frames; use another codec or options",
                            coder->context->codec->name, coder->sink.frames, coder->frames);
    return sink_finish(&coder->sink, error);
}
