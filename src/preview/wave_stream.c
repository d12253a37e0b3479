#include "preview/wave_stream.h"

#include <libavutil/intreadwrite.h>

#include "base/memory.h"
#include "video/sound/cutter.h"

// Six hours of this are just under the 4 GiB that the header can state.
enum { RATE = 48000, CHANNELS = 2, SAMPLE_BYTES = 2 * CHANNELS };
enum { HEADER_BYTES = 44, BLOCK_SAMPLES = 4096 };

struct WaveStream {
    Path path;
    SoundRun run;
    SoundPlan plan;
    SoundCutter cutter;
    uint8_t block[BLOCK_SAMPLES * SAMPLE_BYTES];
    uint64_t start, end; // of the block, in the file
};

uint64_t wave_stream_size(const WaveStream *stream) {
    return HEADER_BYTES + (uint64_t)cutter_length(&stream->cutter) * SAMPLE_BYTES;
}

static void make_header(WaveStream *stream) {
    const uint32_t size = (uint32_t)wave_stream_size(stream);
    const uint32_t words[HEADER_BYTES / 4] = {MKTAG('R', 'I', 'F', 'F'),
                                              size - 8,
                                              MKTAG('W', 'A', 'V', 'E'),
                                              MKTAG('f', 'm', 't', ' '),
                                              16,
                                              1 | CHANNELS << 16,
                                              RATE,
                                              RATE * SAMPLE_BYTES,
                                              SAMPLE_BYTES | 16 << 16,
                                              MKTAG('d', 'a', 't', 'a'),
                                              size - HEADER_BYTES};
    for (size_t i = 0; i < HEADER_BYTES / 4; i++)
        AV_WL32(stream->block + 4 * i, words[i]);
    stream->end = HEADER_BYTES;
}

WaveStream *wave_stream_create(const VideoSettings *video, Error *error) {
    const AudioSettings *audio = &video->audio;
    WaveStream *stream = audio->file || error_input(error, "the scene has no sound")
                             ? memory_alloc(1, sizeof *stream, error)
                             : NULL;
    if (!stream)
        return NULL;
    stream->path = path_format("%s", audio->file->path);
    stream->run = (SoundRun){0, video->frames};
    stream->plan = (SoundPlan){stream->path.text,
                               audio->start,
                               audio->fade_in,
                               audio->fade_out,
                               video->frames,
                               &stream->run,
                               1,
                               video->frames};
    SoundCutter *cutter = &stream->cutter;
    cutter->plan = &stream->plan;
    cutter->frame_rate = (AVRational){video->fps_numerator, video->fps_denominator};
    if (!sound_reader_open(&cutter->reader, stream->path.text, error)) {
        wave_stream_destroy(stream);
        return NULL;
    }
    cutter->reader.rate = RATE;
    cutter->reader.channels = CHANNELS;
    make_header(stream);
    return stream;
}

void wave_stream_destroy(WaveStream *stream) {
    if (stream)
        sound_reader_close(&stream->cutter.reader);
    free(stream);
}

static bool next_block(WaveStream *stream, uint64_t wanted, Error *error) {
    float samples[BLOCK_SAMPLES * CHANNELS];
    SoundCutter *cutter = &stream->cutter;
    const int count = (int)FFMIN(BLOCK_SAMPLES, cutter_length(cutter) - cutter->position);
    if (!cutter_read(cutter, samples, count, error))
        return false;
    stream->start = stream->end;
    stream->end += (uint64_t)count * SAMPLE_BYTES;
    for (size_t i = 0; wanted < stream->end && i < (size_t)count * CHANNELS; i++)
        AV_WL16(stream->block + 2 * i,
                (uint16_t)lrintf(INT16_MAX * fminf(fmaxf(samples[i], -1), 1)));
    return true;
}

bool wave_stream_read(WaveStream *stream, uint64_t position, char *bytes, size_t *count,
                      Error *error) {
    if (position < stream->start || position >= wave_stream_size(stream))
        return error_failed(error, "the sound was read out of order");
    while (position >= stream->end)
        if (!next_block(stream, position, error))
            return false;
    *count = FFMIN(*count, stream->end - position);
    memcpy(bytes, stream->block + (position - stream->start), *count);
    return true;
}
