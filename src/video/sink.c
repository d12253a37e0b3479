#include "video/sink.h"

#include "video/chunk.h"

bool sink_open(Sink *sink, const EncoderParams *params, const AVCodecParameters *codec,
               Error *error) {
    *sink = (Sink){.type = params->chunk ? &CHUNK_SINK : params->format->container->sink,
                   .format = params->format,
                   .path = params->path};
    return sink->type->begin(sink, params, codec, error);
}

bool sink_write(Sink *sink, AVPacket *packet, Error *error) {
    sink->delay = (int)FFMAX(sink->delay, sink->frames - packet->pts);
    const bool written = sink->type->write(sink, packet, error) &&
                         (!sink->stream.file || stream_check(&sink->stream, error));
    av_packet_unref(packet);
    sink->frames++;
    return written;
}

bool sink_finish(Sink *sink, Error *error) {
    return (!sink->type->end || sink->type->end(sink, error)) &&
           stream_finish(&sink->stream, error);
}

void sink_release(Sink *sink) {
    if (sink->type && sink->type->release)
        sink->type->release(sink);
    stream_release(&sink->stream);
}
