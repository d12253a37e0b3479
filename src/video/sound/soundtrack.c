#include "video/sound/soundtrack.h"

#include <libavutil/intreadwrite.h>
#include <math.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "video/formats/container.h"
#include "video/libav.h"
#include "video/sound/sound_encoder.h"

// The start of the sound that is encoded on trial.
#define TRIAL_SECONDS 0.25

// Seconds by which a copied packet may miss the end of the one before.
#define COPY_GAP_MAX 0.002

struct Soundtrack {
    SoundCutter cutter;
    SoundEncoder encoder; // unopened where packets are copied
    AVStream *stream;
    AVRational time_base; // of the packets as they come
    AVPacket *packet;
    int64_t copied_end; // of the last packet that was copied; or AV_NOPTS_VALUE
    bool is_trimmed;    // whether that ends in padding, as only a file's last does
    bool has_packet, has_ended;
};

bool soundtrack_suits(const OutputFormat *format) {
    return format->kind == FORMAT_FILM && format->container->sound_codec != AV_CODEC_ID_NONE;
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

static Soundtrack *open_track(const SoundPlan *plan, const OutputFormat *format, bool may_copy,
                              Error *error) {
    Soundtrack *soundtrack = memory_alloc(1, sizeof *soundtrack, error);
    if (!soundtrack)
        return NULL;
    const enum AVCodecID id = format->container->sound_codec;
    SoundCutter *cutter = &soundtrack->cutter;
    *cutter = (SoundCutter){.plan = plan, .frame_rate = format->config->rate};
    soundtrack->copied_end = AV_NOPTS_VALUE;
    if (((soundtrack->packet = av_packet_alloc()) || error_failed(error, "out of memory")) &&
        sound_reader_open(&cutter->reader, plan->path, error) &&
        ((may_copy && can_copy(plan, &cutter->reader.source, id)) ||
         sound_encoder_open(&soundtrack->encoder, id, cutter, error)))
        return soundtrack;
    soundtrack_destroy(soundtrack);
    return NULL;
}

// Writes the sound alone, to nowhere, as a join would write it. It uses the soundtrack up.
static bool rehearse(Soundtrack *soundtrack, const OutputFormat *format, double seconds,
                     Error *error) {
    const char *what = "the sound";
    AVFormatContext *muxer = NULL;
    bool ok =
        libav_check(avformat_alloc_output_context2(&muxer, NULL, format->container->muxer, NULL),
                    "write", what, error) &&
        libav_check(soundtrack_add_stream(soundtrack, muxer), "write", what, error) &&
        libav_check(avio_open(&muxer->pb, "file:/dev/null", AVIO_FLAG_WRITE), "write", what,
                    error) &&
        libav_check(avformat_write_header(muxer, NULL), "write", what, error);
    AVPacket *packet;
    while (ok &&
           (ok = cancel_check(error) && soundtrack_next(soundtrack, seconds, &packet, error)) &&
           packet)
        ok = libav_check(av_interleaved_write_frame(muxer, packet), "write", what, error);
    ok = ok && libav_check(av_write_trailer(muxer), "write", what, error);
    if (muxer)
        avio_closep(&muxer->pb);
    avformat_free_context(muxer);
    return ok;
}

// The whole track has been decoded once already, and a copy that fails gives way to encoding.
bool soundtrack_check(SoundPlan plan, const OutputFormat *format, Error *error) {
    const enum AVCodecID id = format->container->sound_codec;
    const char *extension = format->container->extension;
    if (!sound_encoder_find(id))
        return error_input(
            error, "a %s file has its sound in %s, which this FFmpeg cannot encode; write a .mov",
            extension, avcodec_get_name(id));
    const SoundRun run = {0, plan.scene_frames};
    plan.start = 0;
    plan.runs = &run;
    plan.run_count = 1;
    plan.frames = run.count;
    Error cause;
    Soundtrack *trial = open_track(&plan, format, false, &cause);
    const bool ok = trial && rehearse(trial, format, TRIAL_SECONDS, &cause);
    soundtrack_destroy(trial);
    return ok || (cancel_check(error) && error_input(error, "%s cannot go into a %s file: %s",
                                                     plan.path, extension, cause.message));
}

Soundtrack *soundtrack_create(const SoundPlan *plan, const OutputFormat *format, Error *error) {
    Soundtrack *soundtrack = open_track(plan, format, true, error);
    if (soundtrack && !soundtrack->encoder.context) {
        const bool copies = rehearse(soundtrack, format, INFINITY, error);
        soundtrack_destroy(soundtrack);
        soundtrack = open_track(plan, format, copies, error);
    }
    if (!soundtrack || !soundtrack->encoder.context ||
        cutter_limit_level(&soundtrack->cutter, error))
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
    // Where two files were joined, or a list of edits jumps, time does not run on.
    const int64_t expected =
        soundtrack->copied_end == AV_NOPTS_VALUE ? packet->pts : soundtrack->copied_end;
    soundtrack->has_ended |= expected >= end;
    if (soundtrack->has_ended)
        return true;
    if (packet->pts == AV_NOPTS_VALUE || soundtrack->is_trimmed ||
        fabs((double)packet->pts - (double)expected) * av_q2d(soundtrack->time_base) > COPY_GAP_MAX)
        return error_failed(error, "the packets of %s do not follow one another",
                            cutter->plan->path);
    size_t size;
    const uint8_t *skips = av_packet_get_side_data(packet, AV_PKT_DATA_SKIP_SAMPLES, &size);
    soundtrack->is_trimmed = skips && size >= 8 && AV_RL32(skips + 4) > 0;
    packet->duration = FFMIN(packet->duration, end - packet->pts);
    soundtrack->copied_end = packet->pts + packet->duration;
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
