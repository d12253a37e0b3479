#include "video/sound/soundtrack.h"

#include "base/memory.h"
#include "video/formats/container.h"
#include "video/sound/sound_encoder.h"

struct Soundtrack {
    SoundCutter cutter;
    SoundEncoder encoder; // unopened where packets are copied
    AVStream *stream;
    AVRational time_base; // of the packets as they come
    AVPacket *packet;
    bool has_packet, has_ended;
};

bool soundtrack_suits(const OutputFormat *format) {
    return format->kind == FORMAT_FILM && format->container->sound_codec != AV_CODEC_ID_NONE;
}

bool soundtrack_check(const OutputFormat *format, Error *error) {
    const enum AVCodecID id = format->container->sound_codec;
    return sound_encoder_find(id) ||
           error_input(
               error,
               "a %s file has its sound in %s, which this FFmpeg cannot encode; write a .mov",
               format->container->extension, avcodec_get_name(id));
}

// The track must start with the film, and say what its encoder put before the start.
static bool can_copy(const SoundPlan *plan, const SoundSource *source, enum AVCodecID id) {
    const AVCodecParameters *track = source->stream->codecpar;
    const char *kind = source->demuxer->iformat->name;
    const bool is_timed = id == AV_CODEC_ID_AAC
                              ? strstr(kind, "mp4") != NULL
                              : id == AV_CODEC_ID_OPUS && strcmp(kind, "ogg") == 0;
    return track->codec_id == id && is_timed && track->extradata_size > 0 &&
           source->stream->start_time <= 0 && plan->start == 0 && plan->fade_in == 0 &&
           plan->fade_out == 0 && plan->run_count == 1 && plan->runs->first == 0 &&
           plan->runs->count >= plan->frames;
}

Soundtrack *soundtrack_create(const SoundPlan *plan, const OutputFormat *format, Error *error) {
    Soundtrack *soundtrack = memory_alloc(1, sizeof *soundtrack, error);
    if (!soundtrack)
        return NULL;
    const enum AVCodecID id = format->container->sound_codec;
    SoundCutter *cutter = &soundtrack->cutter;
    *cutter = (SoundCutter){.plan = plan, .frame_rate = format->config->rate};
    if (((soundtrack->packet = av_packet_alloc()) || error_failed(error, "out of memory")) &&
        sound_reader_open(&cutter->reader, plan->path, error) &&
        (can_copy(plan, &cutter->reader.source, id) ||
         sound_encoder_open(&soundtrack->encoder, id, cutter, error)))
        return soundtrack;
    soundtrack_destroy(soundtrack);
    return NULL;
}

void soundtrack_destroy(Soundtrack *soundtrack) {
    if (!soundtrack)
        return;
    av_packet_free(&soundtrack->packet);
    sound_encoder_release(&soundtrack->encoder);
    sound_reader_close(&soundtrack->cutter.reader);
    free(soundtrack);
}

int soundtrack_add_stream(Soundtrack *soundtrack, AVFormatContext *muxer) {
    const AVCodecContext *encoder = soundtrack->encoder.context;
    const AVStream *track = soundtrack->cutter.reader.source.stream;
    AVStream *stream = soundtrack->stream = avformat_new_stream(muxer, NULL);
    if (!stream)
        return AVERROR(ENOMEM);
    stream->time_base = soundtrack->time_base = encoder ? encoder->time_base : track->time_base;
    stream->disposition = AV_DISPOSITION_DEFAULT;
    const int result = encoder ? avcodec_parameters_from_context(stream->codecpar, encoder)
                               : avcodec_parameters_copy(stream->codecpar, track->codecpar);
    stream->codecpar->codec_tag = 0;
    return result;
}

// The last packet is cut short, to end with the film.
static bool copy_packet(Soundtrack *soundtrack, Error *error) {
    SoundCutter *cutter = &soundtrack->cutter;
    AVPacket *packet = soundtrack->packet;
    if (!sound_source_read(&cutter->reader.source, packet, &soundtrack->has_ended, error))
        return false;
    const int64_t end =
        av_rescale_q(cutter->plan->frames, av_inv_q(cutter->frame_rate), soundtrack->time_base);
    soundtrack->has_ended |= packet->pts >= end;
    if (!soundtrack->has_ended && packet->pts != AV_NOPTS_VALUE)
        packet->duration = FFMIN(packet->duration, end - packet->pts);
    return true;
}

bool soundtrack_next(Soundtrack *soundtrack, double seconds, AVPacket **packet, Error *error) {
    AVPacket *own = soundtrack->packet;
    *packet = NULL;
    if (!soundtrack->has_packet && !soundtrack->has_ended &&
        !(soundtrack->encoder.context
              ? sound_encoder_read(&soundtrack->encoder, &soundtrack->cutter, own,
                                   &soundtrack->has_ended, error)
              : copy_packet(soundtrack, error)))
        return false;
    soundtrack->has_packet = !soundtrack->has_ended;
    if (soundtrack->has_ended || (double)own->pts * av_q2d(soundtrack->time_base) >= seconds)
        return true;
    // Matroska counts an encoder's padding in its timestamps. Before FFmpeg 6 its muxer leaves that
    // to us, and would otherwise delay the picture.
    const AVCodecParameters *codecpar = soundtrack->stream->codecpar;
    if (LIBAVFORMAT_VERSION_MAJOR < 60 && codecpar->codec_id == AV_CODEC_ID_OPUS)
        own->dts = own->pts += codecpar->initial_padding;
    av_packet_rescale_ts(own, soundtrack->time_base, soundtrack->stream->time_base);
    own->stream_index = soundtrack->stream->index;
    own->pos = -1;
    soundtrack->has_packet = false;
    *packet = own;
    return true;
}
