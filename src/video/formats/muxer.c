// The files that libavformat writes: MP4, MOV, Matroska, WebM and GIF.
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <string.h>

#include "video/formats/container.h"
#include "video/sound/soundtrack.h"

static bool is_quicktime(const OutputFormat *format) {
    return strcmp(format->container->muxer, "mp4") == 0 ||
           strcmp(format->container->muxer, "mov") == 0;
}

// VP8 and VP9 send alpha beside their packets, where only Matroska and WebM keep it.
static bool has_side_alpha(const OutputFormat *format) {
    const enum AVCodecID id = format->config->codec.encoder->id;
    return format->params.alpha && (id == AV_CODEC_ID_VP9 || id == AV_CODEC_ID_VP8);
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

static int create(AVFormatContext **muxer, const OutputFormat *format,
                  const AVCodecParameters *codecpar) {
    int result = avformat_alloc_output_context2(muxer, NULL, format->container->muxer, NULL);
    if (result < 0)
        return result;
    // Without this, Matroska files get random identifiers.
    (*muxer)->flags |= AVFMT_FLAG_BITEXACT;
    AVStream *stream = avformat_new_stream(*muxer, NULL);
    result = stream ? avcodec_parameters_copy(stream->codecpar, codecpar) : AVERROR(ENOMEM);
    if (result < 0)
        return result;
    stream->avg_frame_rate = format->config->rate;
    stream->time_base = av_inv_q(format->config->rate);
    stream->sample_aspect_ratio = stream->codecpar->sample_aspect_ratio = (AVRational){1, 1};
    stream->disposition = AV_DISPOSITION_DEFAULT;
    // A GIF counts the repeats after the first play, and has no count at all for none.
    const int plays = format->params.plays;
    if (plays > 0)
        return av_opt_set_int((*muxer)->priv_data, "loop", plays > 1 ? plays - 1 : -1, 0);
    if (is_quicktime(format))
        return configure_quicktime(*muxer, stream);
    return has_side_alpha(format) ? av_dict_set(&stream->metadata, "alpha_mode", "1", 0) : 0;
}

// Muxers make do with codecs that they have no name for, in files that nothing can then read.
static bool can_name(const AVOutputFormat *muxer, enum AVCodecID id) {
    const struct AVCodecTag *const windows_tags[] = {avformat_get_riff_video_tags(), NULL};
    return avformat_query_codec(muxer, id, FF_COMPLIANCE_NORMAL) > 0 ||
           (strcmp(muxer->name, "matroska") == 0 && av_codec_get_tag(windows_tags, id));
}

// QuickTime has no name for these either.
static bool is_raw_planes(const AVCodecParameters *codecpar) {
    return codecpar->codec_id == AV_CODEC_ID_RAWVIDEO &&
           av_pix_fmt_count_planes((enum AVPixelFormat)codecpar->format) > 1;
}

bool muxer_accepts(const OutputFormat *format, const AVCodecParameters *codecpar) {
    AVFormatContext *muxer = NULL;
    bool accepted = create(&muxer, format, codecpar) >= 0 && avio_open_dyn_buf(&muxer->pb) >= 0;
    if (accepted) {
        accepted = can_name(muxer->oformat, codecpar->codec_id) &&
                   !(is_quicktime(format) && (has_side_alpha(format) || is_raw_planes(codecpar))) &&
                   avformat_write_header(muxer, NULL) >= 0;
        uint8_t *header = NULL;
        avio_close_dyn_buf(muxer->pb, &header);
        av_free(header);
        muxer->pb = NULL;
    }
    avformat_free_context(muxer);
    return accepted;
}

static bool check(const PacketWriter *writer, int result, Error *error) {
    const AVIOContext *file = writer->muxer ? writer->muxer->pb : NULL;
    return libav_check(file && file->error < 0 ? file->error : result, "write", writer->file.path,
                       error);
}

// QuickTime's classic tags have 16-bit lengths, and would cut a long text short.
static int set_tag(PacketWriter *writer, const char *key, const char *text) {
    const bool classic = strcmp(writer->file.format->container->muxer, "mov") == 0;
    const int result =
        classic && text && strlen(text) > UINT16_MAX
            ? av_opt_set(writer->muxer->priv_data, "movflags", "+use_metadata_tags", 0)
            : 0;
    return result < 0 ? result : av_dict_set(&writer->muxer->metadata, key, text, 0);
}

static bool muxer_begin(PacketWriter *writer, const AVCodecParameters *codecpar, Error *error) {
    if (!check(writer, create(&writer->muxer, writer->file.format, codecpar), error))
        return false;
    AVFormatContext *muxer = writer->muxer;
    if (writer->file.sound &&
        (!(writer->soundtrack =
               soundtrack_create(writer->file.sound, writer->file.format, error)) ||
         !check(writer, soundtrack_add_stream(writer->soundtrack, muxer), error)))
        return false;
    muxer->url = libav_file_url(writer->file.path);
    return check(writer, muxer->url ? 0 : AVERROR(ENOMEM), error) &&
           check(writer, set_tag(writer, "title", writer->file.title), error) &&
           check(writer, set_tag(writer, "comment", writer->file.comment), error) &&
           check(writer, avio_open(&muxer->pb, muxer->url, AVIO_FLAG_WRITE), error) &&
           check(writer, avformat_write_header(muxer, NULL), error);
}

static bool write_sound(PacketWriter *writer, double until_seconds, Error *error) {
    AVPacket *packet = NULL;
    do {
        if (!soundtrack_next(writer->soundtrack, until_seconds, &packet, error) ||
            (packet && !check(writer, av_interleaved_write_frame(writer->muxer, packet), error)))
            return false;
    } while (packet);
    return true;
}

static bool muxer_write(PacketWriter *writer, AVPacket *packet, Error *error) {
    const AVRational frame = av_inv_q(writer->file.format->config->rate);
    const AVRational tick = writer->muxer->streams[0]->time_base;
    // Rounding the end, not the length, keeps a coarse clock from drifting.
    const int64_t end = av_rescale_q(packet->pts + 1, frame, tick);
    packet->pts = av_rescale_q(packet->pts, frame, tick);
    packet->dts = av_rescale_q(packet->dts, frame, tick);
    packet->duration = end - packet->pts;
    packet->stream_index = 0;
    // The GIF muxer would give the last frame the delay of the one before.
    if (writer->file.format->config->codec.encoder->id == AV_CODEC_ID_GIF &&
        !check(writer,
               av_opt_set_int(writer->muxer->priv_data, "final_delay",
                              FFMIN(packet->duration, UINT16_MAX), 0),
               error))
        return false;
    if (!writer->soundtrack)
        return check(writer, av_write_frame(writer->muxer, packet), error);
    return write_sound(writer, (writer->frames + 1) * av_q2d(frame), error) &&
           check(writer, av_interleaved_write_frame(writer->muxer, packet), error);
}

static bool muxer_end(PacketWriter *writer, Error *error) {
    return (!writer->soundtrack || write_sound(writer, INFINITY, error)) &&
           check(writer, av_write_trailer(writer->muxer), error) &&
           check(writer, avio_closep(&writer->muxer->pb), error);
}

static void muxer_release(PacketWriter *writer) {
    if (writer->muxer)
        avio_closep(&writer->muxer->pb);
    avformat_free_context(writer->muxer);
    writer->muxer = NULL;
    soundtrack_destroy(writer->soundtrack);
    writer->soundtrack = NULL;
}

const PacketWriterType MUXER_WRITER = {muxer_begin, muxer_write, muxer_end, muxer_release};
