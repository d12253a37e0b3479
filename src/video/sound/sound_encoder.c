#include "video/sound/sound_encoder.h"

#include <libavutil/opt.h>
#include <libswresample/swresample.h>

#include "video/libav.h"

// Bits a second, for each channel.
enum { AAC_BITS = 128000, OPUS_BITS = 96000 };

// Samples in a packet of PCM.
enum { PLAIN_FRAME = 4096 };

const AVCodec *sound_encoder_find(enum AVCodecID id) {
    return id == AV_CODEC_ID_OPUS  ? avcodec_find_encoder_by_name("libopus")
           : id == AV_CODEC_ID_AAC ? avcodec_find_encoder_by_name("aac")
                                   : avcodec_find_encoder(id);
}

static bool has_16_bits(const AVCodecParameters *track) {
    return av_get_bytes_per_sample((enum AVSampleFormat)track->format) <= 2;
}

static int configure(AVCodecContext *context, const SoundReader *reader, bool is_deep) {
    const bool is_usual = reader->rate == 44100 || reader->rate == 48000;
    av_channel_layout_default(&context->ch_layout, reader->channels);
    context->flags |= AV_CODEC_FLAG_GLOBAL_HEADER | AV_CODEC_FLAG_BITEXACT;
    switch (context->codec_id) {
    case AV_CODEC_ID_AAC:
        context->sample_rate = is_usual ? reader->rate : 48000;
        context->sample_fmt = AV_SAMPLE_FMT_FLTP;
        context->bit_rate = (int64_t)AAC_BITS * reader->channels;
        // At this rate the slow search gains nothing that can be heard.
        return av_opt_set(context->priv_data, "aac_coder", "fast", 0);
    case AV_CODEC_ID_OPUS:
        context->sample_rate = 48000;
        context->sample_fmt = AV_SAMPLE_FMT_FLT;
        context->bit_rate = (int64_t)OPUS_BITS * reader->channels;
        return 0;
    default:
        context->sample_rate = reader->rate <= 192000 ? reader->rate : 48000;
        context->sample_fmt = is_deep ? AV_SAMPLE_FMT_S32 : AV_SAMPLE_FMT_S16;
        context->bits_per_raw_sample = is_deep ? 24 : 16;
        return 0;
    }
}

bool sound_encoder_open(SoundEncoder *encoder, enum AVCodecID id, SoundCutter *cutter,
                        Error *error) {
    const bool is_deep = !has_16_bits(cutter->reader.source.stream->codecpar);
    const AVCodec *codec =
        sound_encoder_find(id == AV_CODEC_ID_PCM_S16LE && is_deep ? AV_CODEC_ID_PCM_S24LE : id);
    AVCodecContext *context = encoder->context = codec ? avcodec_alloc_context3(codec) : NULL;
    encoder->converter = swr_alloc();
    encoder->floats = av_frame_alloc();
    encoder->frame = av_frame_alloc();
    int result = !codec ? AVERROR_ENCODER_NOT_FOUND
                 : context && encoder->converter && encoder->floats && encoder->frame
                     ? configure(context, &cutter->reader, is_deep)
                     : AVERROR(ENOMEM);
    if (result >= 0) {
        context->time_base = (AVRational){1, context->sample_rate};
        cutter->reader.rate = context->sample_rate;
        result = avcodec_open2(context, codec, NULL);
    }
    return libav_check(result, "start", "the sound's encoder", error);
}

void sound_encoder_release(SoundEncoder *encoder) {
    av_frame_free(&encoder->frame);
    av_frame_free(&encoder->floats);
    swr_free(&encoder->converter);
    avcodec_free_context(&encoder->context);
}

static int allocate(AVFrame *frame, const AVCodecContext *context, enum AVSampleFormat format,
                    int count) {
    av_frame_unref(frame);
    av_channel_layout_default(&frame->ch_layout, context->ch_layout.nb_channels);
    frame->sample_rate = context->sample_rate;
    frame->format = format;
    frame->nb_samples = count;
    return av_frame_get_buffer(frame, 0);
}

static bool check(int result, Error *error) {
    return libav_check(result, "encode", "the sound", error);
}

static bool feed(SoundEncoder *encoder, SoundCutter *cutter, Error *error) {
    AVCodecContext *context = encoder->context;
    const int64_t first = cutter->position;
    const int count = (int)FFMIN(cutter_length(cutter) - first,
                                 context->frame_size ? context->frame_size : PLAIN_FRAME);
    if (count == 0)
        return check(avcodec_send_frame(context, NULL), error);
    if (!check(allocate(encoder->floats, context, AV_SAMPLE_FMT_FLT, count), error) ||
        !check(allocate(encoder->frame, context, context->sample_fmt, count), error) ||
        !cutter_read(cutter, (float *)encoder->floats->data[0], count, error) ||
        !check(swr_convert_frame(encoder->converter, encoder->frame, encoder->floats), error))
        return false;
    encoder->frame->pts = first;
    return check(avcodec_send_frame(context, encoder->frame), error);
}

bool sound_encoder_read(SoundEncoder *encoder, SoundCutter *cutter, AVPacket *packet, bool *ended,
                        Error *error) {
    int result;
    while ((result = avcodec_receive_packet(encoder->context, packet)) == AVERROR(EAGAIN))
        if (!feed(encoder, cutter, error))
            return false;
    *ended = result == AVERROR_EOF;
    return *ended || check(result, error);
}
