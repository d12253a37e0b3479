#include "video/formats/packet_writer.h"

bool packet_writer_open(PacketWriter *writer, const PacketWriterType *type, const FileParams *file,
                        const AVCodecParameters *codecpar, Error *error) {
    *writer = (PacketWriter){.type = type, .file = *file};
    return type->begin(writer, codecpar, error);
}

bool packet_writer_write(PacketWriter *writer, AVPacket *packet, Error *error) {
    writer->delay = (int)FFMAX(writer->delay, writer->frames - packet->pts);
    const bool written = writer->type->write(writer, packet, error) &&
                         (!writer->io.file || io_check(&writer->io, error));
    av_packet_unref(packet);
    writer->frames++;
    return written;
}

bool packet_writer_finish(PacketWriter *writer, Error *error) {
    return (!writer->type->end || writer->type->end(writer, error)) &&
           io_finish(&writer->io, error);
}

void packet_writer_release(PacketWriter *writer) {
    if (writer->type && writer->type->release)
        writer->type->release(writer);
    io_release(&writer->io);
}
