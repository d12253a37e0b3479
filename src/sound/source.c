#include "sound/source.h"

#include <libavutil/avstring.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// FFmpeg tells a format by its first MiB, so more of tags than this may hide it.
enum { TAG_BYTES_MAX = 256 << 10, ID3_HEADER = 10 };

static int refuse_other_file(AVFormatContext *demuxer, AVIOContext **file, const char *url,
                             int flags, AVDictionary **options) {
    (void)demuxer, (void)file, (void)url, (void)flags, (void)options;
    return AVERROR(EPERM);
}

// Of the ID3 tags at the start, which may hold large pictures.
static int64_t tag_bytes(AVIOContext *file) {
    int64_t total = 0;
    uint8_t header[ID3_HEADER];
    while (avio_seek(file, total, SEEK_SET) >= 0 &&
           avio_read(file, header, ID3_HEADER) == ID3_HEADER && memcmp(header, "ID3", 3) == 0) {
        int size = 0;
        for (int i = 6; i < ID3_HEADER; i++)
            size = size << 7 | (header[i] & 0x7F);
        const bool has_footer = header[5] & 0x10;
        total += ID3_HEADER * (1 + has_footer) + size;
    }
    return total;
}

static int open_from(SoundSource *source, int64_t start) {
    avio_closep(&source->file);
    char *url =
        start ? av_asprintf("subfile,,start,%lld,end,0,,:file:%s", (long long)start, source->path)
              : av_asprintf("file:%s", source->path);
    const int result = url ? avio_open(&source->file, url, AVIO_FLAG_READ) : AVERROR(ENOMEM);
    av_free(url);
    return result;
}

// A playlist opens what it lists through `io_open`, or through the protocols that it is allowed.
static int open_demuxer(SoundSource *source) {
    const AVInputFormat *kind = NULL;
    int result = open_from(source, 0);
    if (result >= 0) {
        const int64_t tags = tag_bytes(source->file);
        result = open_from(source, tags > TAG_BYTES_MAX ? tags : 0);
    }
    if (result >= 0)
        result = av_probe_input_buffer(source->file, &kind, "", NULL, 0, 0);
    if (result < 0)
        return result;
    AVFormatContext *demuxer = source->demuxer = avformat_alloc_context();
    if (!demuxer || !(demuxer->protocol_whitelist = av_strdup("none")))
        return AVERROR(ENOMEM);
    demuxer->pb = source->file;
    demuxer->io_open = refuse_other_file;
    result = avformat_open_input(&source->demuxer, "", kind, NULL);
    return result < 0 ? result : avformat_find_stream_info(source->demuxer, NULL);
}

bool sound_source_open(SoundSource *source, const char *path, Error *error) {
    *source = (SoundSource){.path = path};
    const int result = open_demuxer(source);
    if (result == AVERROR(ENOMEM))
        return error_failed(error, "out of memory");
    if (result < 0)
        return error_input(error, "%s is damaged, or is not a sound file: %s", path,
                           av_err2str(result));
    AVFormatContext *demuxer = source->demuxer;
    const int index = av_find_best_stream(demuxer, AVMEDIA_TYPE_AUDIO, -1, -1, NULL, 0);
    if (index < 0)
        return error_input(error, "%s has no sound in it", path);
    for (unsigned i = 0; i < demuxer->nb_streams; i++)
        demuxer->streams[i]->discard = (int)i == index ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    source->stream = demuxer->streams[index];
    return true;
}

void sound_source_close(SoundSource *source) {
    avformat_close_input(&source->demuxer);
    avio_closep(&source->file);
}

bool sound_source_read(SoundSource *source, AVPacket *packet, bool *ended, Error *error) {
    int result;
    av_packet_unref(packet);
    while ((result = av_read_frame(source->demuxer, packet)) >= 0 &&
           packet->stream_index != source->stream->index)
        av_packet_unref(packet);
    *ended = result < 0 && (result == AVERROR_EOF || avio_feof(source->file)) &&
             source->file->error >= 0;
    return result >= 0 || *ended ||
           error_input(error, "%s is damaged: %s", source->path, av_err2str(result));
}

// The length of a whole file is that of its sound only if it holds nothing else.
double sound_source_stated_seconds(const SoundSource *source) {
    const AVFormatContext *demuxer = source->demuxer;
    if (demuxer->duration_estimation_method == AVFMT_DURATION_FROM_BITRATE)
        return NAN;
    if (source->stream->duration > 0)
        return (double)source->stream->duration * av_q2d(source->stream->time_base);
    return demuxer->duration > 0 && demuxer->nb_streams == 1
               ? (double)demuxer->duration / AV_TIME_BASE
               : NAN;
}

// Apple's encoders give the count of samples in a tag, after the padding at each end.
double sound_source_unpadded_seconds(const SoundSource *source) {
    const AVDictionaryEntry *tag = av_dict_get(source->demuxer->metadata, "iTunSMPB", NULL, 0);
    char *rest = tag && strstr(source->demuxer->iformat->name, "mp4") ? tag->value : NULL;
    double samples = 0;
    for (int i = 0; rest && i < 4; i++)
        samples = (double)strtoull(rest, &rest, 16);
    if (samples > 0)
        return samples / source->stream->codecpar->sample_rate;
    return source->demuxer->duration_estimation_method == AVFMT_DURATION_FROM_STREAM
               ? sound_source_stated_seconds(source)
               : NAN;
}
