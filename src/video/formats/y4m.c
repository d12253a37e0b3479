// YUV4MPEG2: uncompressed frames, for a pipe or a file.
#include "video/formats/formats.h"

static bool y4m_begin(PacketWriter *writer, const AVCodecParameters *codecpar, Error *error) {
    const OutputFormat *format = writer->file.format;
    if (!io_create(&writer->io, format->kind == FORMAT_STREAM ? NULL : writer->file.path, error))
        return false;
    // "jpeg" means that chroma is centred; it says nothing of the range.
    const char *sampling = format->bits == 8 ? "420jpeg" : format->bits == 10 ? "420p10" : "420p16";
    char header[128];
    snprintf(header, sizeof header, "YUV4MPEG2 W%d H%d F%d:%d Ip A1:1 C%s XCOLORRANGE=LIMITED\n",
             codecpar->width, codecpar->height, format->config->rate.num, format->config->rate.den,
             sampling);
    io_put_text(&writer->io, header);
    return true;
}

static bool y4m_write(PacketWriter *writer, AVPacket *packet, Error *error) {
    (void)error;
    io_put_text(&writer->io, "FRAME\n");
    io_put(&writer->io, packet->data, (size_t)packet->size);
    return true;
}

const PacketWriterType Y4M_WRITER = {.begin = y4m_begin, .write = y4m_write};
