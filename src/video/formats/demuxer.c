// Reading the files that libavformat knows: MP4, MOV, Matroska, WebM, GIF and Y4M.
#include <libavformat/avformat.h>
#include <string.h>

#include "video/formats/formats.h"
#include "video/libav.h"

enum { GIF_TRAILER = 0x3B };

typedef struct {
    AVIOContext *file;
    AVFormatContext *context;
} Demuxer;

// The content alone picks the reader, from a list with no playlists: nothing else is ever opened.
static bool demuxer_open(Demuxer *demuxer, ByteIo *io) {
    char *url = libav_file_url(io->name);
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
    io_expect(io, demuxer->context != NULL);
    return demuxer->context != NULL;
}

static void demuxer_close(Demuxer *demuxer) {
    avformat_close_input(&demuxer->context);
    avio_closep(&demuxer->file);
}

// Skips a top-level Matroska element: four bytes of name, then a size whose first bit that is set
// marks its own length.
static void skip_element(ByteIo *io) {
    io_get_number(io, 4);
    int64_t size = (int64_t)io_get_number(io, 1);
    const int more = 7 - av_log2((unsigned)size);
    size &= 0x7F >> more;
    for (int i = 0; i < more; i++)
        size = size << 8 | (int64_t)io_get_number(io, 1);
    io_seek(io, io->position + size);
}

// Readers end quietly where a file was cut, so hold each kind to what it promised.
static bool is_complete(const AVFormatContext *context, ByteIo *io, int frames, int64_t last_byte) {
    const char *kind = context->iformat->name;
    if (strcmp(kind, "gif") == 0) {
        io_seek(io, io->size - 1);
        return io_get_number(io, 1) == GIF_TRAILER;
    }
    if (strcmp(kind, "yuv4mpegpipe") == 0)
        return last_byte == io->size;
    if (strstr(kind, "matroska")) {
        io_seek(io, 0);
        skip_element(io); // the header
        skip_element(io); // the segment, which holds all the rest
        return true;
    }
    return frames == context->streams[0]->nb_frames;
}

static int count_packets(AVFormatContext *context, ByteIo *io) {
    AVPacket *packet = av_packet_alloc();
    int frames = 0, result = AVERROR(ENOMEM);
    int64_t last_byte = 0;
    while (packet && (result = av_read_frame(context, packet)) >= 0) {
        io_expect(io, !(packet->flags & AV_PKT_FLAG_CORRUPT));
        frames += packet->stream_index == 0;
        last_byte = avio_tell(context->pb);
        av_packet_unref(packet);
    }
    av_packet_free(&packet);
    io_expect(io,
              result == AVERROR_EOF && frames > 0 && is_complete(context, io, frames, last_byte));
    return frames;
}

int demuxer_count(ByteIo *io) {
    Demuxer demuxer = {0};
    const int frames = demuxer_open(&demuxer, io) ? count_packets(demuxer.context, io) : 0;
    demuxer_close(&demuxer);
    return frames;
}

void demuxer_comment(ByteIo *io, Buffer *comment) {
    Demuxer demuxer = {0};
    const AVDictionaryEntry *entry =
        demuxer_open(&demuxer, io) ? av_dict_get(demuxer.context->metadata, "comment", NULL, 0)
                                   : NULL;
    if (entry)
        buffer_append(comment, entry->value, strlen(entry->value));
    demuxer_close(&demuxer);
}
