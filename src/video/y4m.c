#include "video/y4m.h"

static bool y4m_begin(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
                      Error *error) {
    const Format *format = sink->format;
    if (!stream_create(&sink->stream, format->kind == FORMAT_STREAM ? NULL : params->path, error))
        return false;
    // "jpeg" means that chroma is centred; it says nothing of the range.
    const char *sampling = format->bits == 8 ? "420jpeg" : format->bits == 10 ? "420p10" : "420p16";
    char header[128];
    snprintf(header, sizeof header, "YUV4MPEG2 W%d H%d F%d:%d Ip A1:1 C%s XCOLORRANGE=LIMITED\n",
             codec->width, codec->height, format->coding.rate.num, format->coding.rate.den,
             sampling);
    stream_put_text(&sink->stream, header);
    return true;
}

static bool y4m_write(Sink *sink, AVPacket *packet, Error *error) {
    (void)error;
    stream_put_text(&sink->stream, "FRAME\n");
    stream_put(&sink->stream, packet->data, (size_t)packet->size);
    return true;
}

const SinkType Y4M_SINK = {.begin = y4m_begin, .write = y4m_write};
