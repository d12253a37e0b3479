#include "video/muxer.h"

#include <libavutil/opt.h>
#include <string.h>

static bool is_quicktime(const Format *format) {
    const char *muxer = format->container->muxer;
    return strcmp(muxer, "mp4") == 0 || strcmp(muxer, "mov") == 0;
}

// VP8 and VP9 send alpha beside their packets, where only Matroska and WebM keep it.
static bool has_side_alpha(const Format *format) {
    const enum AVCodecID codec = format->coding.encoder->id;
    return format->params.alpha && (codec == AV_CODEC_ID_VP9 || codec == AV_CODEC_ID_VP8);
}

static int configure_quicktime(AVFormatContext *muxer, AVStream *stream) {
    // Apple's players refuse the default tag, hev1.
    if (stream->codecpar->codec_id == AV_CODEC_ID_HEVC)
        stream->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');
    // The film's clock, which is in milliseconds by default, must count whole frames too.
    int ticks = stream->time_base.den;
    while (ticks < 10000)
        ticks *= 2;
    int result = av_opt_set_int(muxer->priv_data, "movie_timescale", ticks, 0);
    if (result >= 0)
        result = av_opt_set_int(muxer->priv_data, "video_track_timescale", ticks, 0);
    return result < 0 ? result : av_opt_set(muxer->priv_data, "movflags", "+faststart", 0);
}

static int create(AVFormatContext **muxer, const Format *format, const AVCodecParameters *codec) {
    int result = avformat_alloc_output_context2(muxer, NULL, format->container->muxer, NULL);
    if (result < 0)
        return result;
    // Without this, Matroska files get random identifiers.
    (*muxer)->flags |= AVFMT_FLAG_BITEXACT;
    AVStream *stream = avformat_new_stream(*muxer, NULL);
    result = stream ? avcodec_parameters_copy(stream->codecpar, codec) : AVERROR(ENOMEM);
    if (result < 0)
        return result;
    stream->avg_frame_rate = format->coding.rate;
    stream->time_base = av_inv_q(format->coding.rate);
    stream->sample_aspect_ratio = stream->codecpar->sample_aspect_ratio = (AVRational){1, 1};
    stream->disposition = AV_DISPOSITION_DEFAULT;
    if (is_quicktime(format))
        return configure_quicktime(*muxer, stream);
    return has_side_alpha(format) ? av_dict_set(&stream->metadata, "alpha_mode", "1", 0) : 0;
}

// Muxers make do with codecs that they have no name for, in files that nothing can then read.
static bool can_name(const AVOutputFormat *muxer, enum AVCodecID codec) {
    const struct AVCodecTag *const windows_tags[] = {avformat_get_riff_video_tags(), NULL};
    return avformat_query_codec(muxer, codec, FF_COMPLIANCE_NORMAL) > 0 ||
           (strcmp(muxer->name, "matroska") == 0 && av_codec_get_tag(windows_tags, codec));
}

bool muxer_accepts(const Format *format, const AVCodecParameters *codec) {
    AVFormatContext *muxer = NULL;
    bool accepted = create(&muxer, format, codec) >= 0 && avio_open_dyn_buf(&muxer->pb) >= 0;
    if (accepted) {
        accepted = can_name(muxer->oformat, codec->codec_id) &&
                   !(is_quicktime(format) && has_side_alpha(format)) &&
                   avformat_write_header(muxer, NULL) >= 0;
        uint8_t *header = NULL;
        avio_close_dyn_buf(muxer->pb, &header);
        av_free(header);
        muxer->pb = NULL;
    }
    avformat_free_context(muxer);
    return accepted;
}

static bool check(const Sink *sink, int result, Error *error) {
    const AVIOContext *file = sink->muxer ? sink->muxer->pb : NULL;
    return libav_check(file && file->error < 0 ? file->error : result, "write", sink->path, error);
}

// QuickTime's classic tags have 16-bit lengths, and would cut a long text short.
static int set_tag(Sink *sink, const char *key, const char *text) {
    const bool classic = strcmp(sink->format->container->muxer, "mov") == 0;
    const int result = classic && text && strlen(text) > UINT16_MAX
                           ? av_opt_set(sink->muxer->priv_data, "movflags", "+use_metadata_tags", 0)
                           : 0;
    return result < 0 ? result : av_dict_set(&sink->muxer->metadata, key, text, 0);
}

static bool muxer_begin(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
                        Error *error) {
    if (!check(sink, create(&sink->muxer, sink->format, codec), error))
        return false;
    AVFormatContext *muxer = sink->muxer;
    muxer->url = libav_file_url(sink->path);
    return check(sink, muxer->url ? 0 : AVERROR(ENOMEM), error) &&
           check(sink, set_tag(sink, "title", params->title), error) &&
           check(sink, set_tag(sink, "comment", params->comment), error) &&
           check(sink, avio_open(&muxer->pb, muxer->url, AVIO_FLAG_WRITE), error) &&
           check(sink, avformat_write_header(muxer, NULL), error);
}

static bool muxer_write(Sink *sink, AVPacket *packet, Error *error) {
    const AVRational frame = av_inv_q(sink->format->coding.rate);
    const AVRational tick = sink->muxer->streams[0]->time_base;
    // Rounding the end, not the length, keeps a coarse clock from drifting.
    const int64_t end = av_rescale_q(packet->pts + 1, frame, tick);
    packet->pts = av_rescale_q(packet->pts, frame, tick);
    packet->dts = av_rescale_q(packet->dts, frame, tick);
    packet->duration = end - packet->pts;
    packet->stream_index = 0;
    // The GIF muxer would give the last frame the delay of the one before.
    if (sink->format->coding.encoder->id == AV_CODEC_ID_GIF &&
        !check(sink,
               av_opt_set_int(sink->muxer->priv_data, "final_delay",
                              FFMIN(packet->duration, UINT16_MAX), 0),
               error))
        return false;
    return check(sink, av_write_frame(sink->muxer, packet), error);
}

static bool muxer_end(Sink *sink, Error *error) {
    return check(sink, av_write_trailer(sink->muxer), error) &&
           check(sink, avio_closep(&sink->muxer->pb), error);
}

static void muxer_release(Sink *sink) {
    if (sink->muxer)
        avio_closep(&sink->muxer->pb);
    avformat_free_context(sink->muxer);
    sink->muxer = NULL;
}

const SinkType MUXER_SINK = {muxer_begin, muxer_write, muxer_end, muxer_release};
