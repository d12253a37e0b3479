#include "video/demuxer.h"

#include <math.h>
#include <string.h>

#include "video/libav.h"

enum { GIF_TRAILER = 0x3B };

typedef struct {
    AVIOContext *file;
    AVFormatContext *context;
} Demuxer;

// The content alone picks the reader, from a list with no playlists: nothing else is ever opened.
static bool demuxer_open(Demuxer *demuxer, const char *path) {
    libav_silence();
    char *url = libav_file_url(path);
    AVDictionary *options = NULL;
    const AVInputFormat *kind = NULL;
    const bool opened =
        url && avio_open(&demuxer->file, url, AVIO_FLAG_READ) >= 0 &&
        av_probe_input_buffer(demuxer->file, &kind, "", NULL, 0, 0) >= 0 &&
        av_dict_set(&options, "format_whitelist", "mov,matroska,gif,yuv4mpegpipe", 0) >= 0 &&
        (demuxer->context = avformat_alloc_context());
    if (opened) {
        demuxer->context->pb = demuxer->file;
        if (avformat_open_input(&demuxer->context, "", kind, &options) < 0)
            demuxer->context = NULL;
    }
    av_dict_free(&options);
    av_free(url);
    return demuxer->context != NULL;
}

static void demuxer_close(Demuxer *demuxer) {
    avformat_close_input(&demuxer->context);
    avio_closep(&demuxer->file);
}

// Readers end quietly where a file was cut, so hold each kind to what it promised.
static bool is_complete(const AVFormatContext *context, Stream *stream, int frames,
                        int64_t last_byte) {
    const AVStream *video = context->streams[0];
    const char *kind = context->iformat->name;
    if (strcmp(kind, "gif") == 0) {
        stream_seek(stream, stream->size - 1);
        return stream_get_number(stream, 1) == GIF_TRAILER;
    }
    if (strcmp(kind, "yuv4mpegpipe") == 0)
        return last_byte == stream->size;
    if (video->nb_frames > 0)
        return frames == video->nb_frames;
    // Matroska's clock, and its record of the rate, are rounded.
    const double promised =
        (double)context->duration / AV_TIME_BASE * av_q2d(video->avg_frame_rate);
    return context->duration > 0 && fabs(promised - frames) < 0.75 + frames * 1e-4;
}

static int count_packets(AVFormatContext *context, Stream *stream) {
    AVPacket *packet = av_packet_alloc();
    int frames = 0, result = AVERROR(ENOMEM);
    int64_t last_byte = 0;
    while (packet && (result = av_read_frame(context, packet)) >= 0) {
        stream_expect(stream, !(packet->flags & AV_PKT_FLAG_CORRUPT));
        frames += packet->stream_index == 0;
        last_byte = avio_tell(context->pb);
        av_packet_unref(packet);
    }
    av_packet_free(&packet);
    stream_expect(stream, result == AVERROR_EOF && frames > 0 &&
                              is_complete(context, stream, frames, last_byte));
    return frames;
}

int demuxer_count(Stream *stream) {
    Demuxer demuxer = {0};
    const bool opened = demuxer_open(&demuxer, stream->name);
    stream_expect(stream, opened);
    const int frames = opened ? count_packets(demuxer.context, stream) : 0;
    demuxer_close(&demuxer);
    return frames;
}

void demuxer_comment(Stream *stream, Buffer *comment) {
    Demuxer demuxer = {0};
    const bool opened = demuxer_open(&demuxer, stream->name);
    stream_expect(stream, opened);
    const AVDictionaryEntry *entry =
        opened ? av_dict_get(demuxer.context->metadata, "comment", NULL, 0) : NULL;
    if (entry)
        buffer_append(comment, entry->value, strlen(entry->value));
    demuxer_close(&demuxer);
}
