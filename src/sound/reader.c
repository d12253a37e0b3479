#include "sound/reader.h"

#include <libavutil/opt.h>
#include <libswresample/swresample.h>
#include <math.h>
#include <string.h>

#include "base/cancel.h"

// A lower rate is no sound, and would be resampled into far more than the file's size allows for.
enum { RATE_MIN = 1000 };

bool sound_reader_open(SoundReader *reader, const char *path, Error *error) {
    *reader = (SoundReader){.skipped_at = NAN};
    if (!sound_source_open(&reader->source, path, error))
        return false;
    const AVStream *stream = reader->source.stream;
    const AVCodec *codec = avcodec_find_decoder(stream->codecpar->codec_id);
    if (!codec)
        return error_input(error, "%s is in %s, which this FFmpeg cannot decode", path,
                           avcodec_get_name(stream->codecpar->codec_id));
    AVCodecContext *decoder = reader->decoder = avcodec_alloc_context3(codec);
    reader->resampler = swr_alloc();
    reader->packet = av_packet_alloc();
    reader->decoded = av_frame_alloc();
    reader->ready = av_frame_alloc();
    if (!decoder || !reader->resampler || !reader->packet || !reader->decoded || !reader->ready ||
        avcodec_parameters_to_context(decoder, stream->codecpar) < 0 ||
        // Floats are otherwise mixed with no regard for full scale.
        av_opt_set_double(reader->resampler, "rematrix_maxval", 1, 0) < 0)
        return error_failed(error, "out of memory");
    decoder->pkt_timebase = stream->time_base;
    reader->rate = stream->codecpar->sample_rate;
    reader->channels = FFMIN(stream->codecpar->ch_layout.nb_channels, 2);
    return (avcodec_open2(decoder, codec, NULL) >= 0 && reader->rate >= RATE_MIN &&
            reader->channels > 0) ||
           error_input(error, "%s is damaged: its header describes no sound", path);
}

void sound_reader_close(SoundReader *reader) {
    av_frame_free(&reader->ready);
    av_frame_free(&reader->decoded);
    av_packet_free(&reader->packet);
    swr_free(&reader->resampler);
    avcodec_free_context(&reader->decoder);
    sound_source_close(&reader->source);
}

// A stream may start amid a packet, and end in a tag. Files that were joined have tags and headers
// between them too, which players pass over.
static bool decode(SoundReader *reader, bool *ended, Error *error) {
    for (int result = 0; result != AVERROR_EOF;) {
        result = avcodec_receive_frame(reader->decoder, reader->decoded);
        if (result >= 0 && reader->has_bad_packet && isnan(reader->skipped_at))
            reader->skipped_at = (double)reader->position / reader->rate;
        if (result >= 0)
            return true;
        if (result == AVERROR(EAGAIN)) {
            if (!cancel_check(error) ||
                !sound_source_read(&reader->source, reader->packet, ended, error))
                return false;
            result = avcodec_send_packet(reader->decoder, *ended ? NULL : reader->packet);
        }
        reader->has_bad_packet |= result < 0 && result != AVERROR_EOF && reader->has_begun;
        if (result < 0 && (*ended || result == AVERROR(ENOMEM)))
            break;
    }
    *ended = true;
    return true;
}

static int resample(SoundReader *reader, const AVFrame *input) {
    AVFrame *ready = reader->ready;
    av_frame_unref(ready);
    av_channel_layout_default(&ready->ch_layout, reader->channels);
    ready->sample_rate = reader->rate;
    ready->format = AV_SAMPLE_FMT_FLT;
    reader->taken = 0;
    const int result = swr_convert_frame(reader->resampler, ready, input);
    // A file of floats can hold what no encoder takes.
    float *samples = (float *)ready->data[0];
    for (int i = 0; result >= 0 && i < ready->nb_samples * reader->channels; i++)
        samples[i] = isfinite(samples[i]) ? samples[i] : 0;
    return result;
}

// A stream may change its rate or its channels as it goes.
static bool refill(SoundReader *reader, Error *error) {
    AVFrame *frame = reader->decoded;
    bool ended = false;
    if (!decode(reader, &ended, error))
        return false;
    reader->has_ended = ended;
    if (ended && !reader->has_begun)
        return true;
    if (!ended && frame->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC)
        av_channel_layout_default(&frame->ch_layout, frame->ch_layout.nb_channels);
    int result = resample(reader, ended ? NULL : frame);
    if (result == AVERROR_INPUT_CHANGED) {
        swr_close(reader->resampler);
        result = resample(reader, frame);
    }
    reader->has_begun = true;
    return result >= 0 || error_input(error, "%s cannot be mixed to stereo: %s",
                                      reader->source.path, av_err2str(result));
}

bool sound_reader_read(SoundReader *reader, float *samples, int64_t count, Error *error) {
    const size_t channels = (size_t)reader->channels;
    while (count > 0 && (reader->taken < reader->ready->nb_samples || !reader->has_ended)) {
        if (reader->taken == reader->ready->nb_samples && !refill(reader, error))
            return false;
        const int part = (int)FFMIN(count, reader->ready->nb_samples - reader->taken);
        if (samples && part > 0) {
            memcpy(samples,
                   (const float *)reader->ready->data[0] + (size_t)reader->taken * channels,
                   (size_t)part * channels * sizeof *samples);
            samples += (size_t)part * channels;
        }
        reader->taken += part;
        reader->position += part;
        count -= part;
    }
    if (samples)
        memset(samples, 0, (size_t)count * channels * sizeof *samples);
    return true;
}
