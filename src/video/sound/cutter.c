#include "video/sound/cutter.h"

#include <math.h>

#include "base/memory.h"

// From the start each time, so that rounding never adds up.
static int64_t samples_of(const SoundCutter *cutter, int64_t frames) {
    return av_rescale_q(frames, av_inv_q(cutter->frame_rate), (AVRational){1, cutter->reader.rate});
}

static double seconds_of(const SoundCutter *cutter, int64_t frames) {
    return (double)frames / av_q2d(cutter->frame_rate);
}

int64_t cutter_length(const SoundCutter *cutter) {
    return samples_of(cutter, cutter->plan->frames);
}

// Seeking is not exact in every format, but decoding from the start is.
static bool seek(SoundCutter *cutter, int64_t position, bool rewinds, Error *error) {
    SoundReader *reader = &cutter->reader;
    if (rewinds) {
        const int rate = reader->rate, channels = reader->channels;
        sound_reader_close(reader);
        if (!sound_reader_open(reader, cutter->plan->path, error))
            return false;
        reader->rate = rate;
        reader->channels = channels;
    }
    return sound_reader_read(reader, NULL, FFMAX(position - reader->position, 0), error);
}

bool cutter_limit_level(SoundCutter *cutter, Error *error) {
    SoundReader *reader = &cutter->reader;
    const AVCodecParameters *track = reader->source.stream->codecpar;
    const AVCodecDescriptor *codec = avcodec_descriptor_get(track->codec_id);
    const enum AVSampleFormat format = av_get_packed_sample_fmt(reader->decoder->sample_fmt);
    if (!codec || !(codec->props & AV_CODEC_PROP_LOSSLESS) ||
        (format != AV_SAMPLE_FMT_FLT && format != AV_SAMPLE_FMT_DBL))
        return true;
    float samples[4096];
    for (int64_t before = -1; before < reader->position;) {
        before = reader->position;
        if (!sound_reader_read(reader, samples, COUNT_OF(samples) / reader->channels, error))
            return false;
        for (int i = 0; i < COUNT_OF(samples); i++)
            cutter->peak = fmaxf(cutter->peak, fabsf(samples[i]));
    }
    return seek(cutter, 0, true, error);
}

static bool begin_run(SoundCutter *cutter, Error *error) {
    const SoundPlan *plan = cutter->plan;
    const int64_t index = cutter->runs_begun++, pass = index / plan->run_count;
    const SoundRun run = plan->runs[index % plan->run_count];
    cutter->film_offset =
        seconds_of(cutter, pass * plan->scene_frames + run.first - cutter->frames_begun);
    cutter->frames_begun += run.count;
    cutter->run_end = samples_of(cutter, cutter->frames_begun);
    return seek(cutter, llround(plan->start * cutter->reader.rate) + samples_of(cutter, run.first),
                pass > 0 && index % plan->run_count == 0, error);
}

// A film that repeats fades at its own ends.
static double last_second(const SoundCutter *cutter) {
    const SoundPlan *plan = cutter->plan;
    int64_t once = 0;
    for (int i = 0; i < plan->run_count; i++)
        once += plan->runs[i].count;
    const int64_t passes = (plan->frames - 1) / FFMAX(once, 1), rest = plan->frames - passes * once;
    return seconds_of(cutter, passes * plan->scene_frames +
                                  (rest < once ? rest : FFMAX(plan->scene_frames, once)));
}

static void fade(const SoundCutter *cutter, float *samples, int count) {
    const SoundPlan *plan = cutter->plan;
    const int channels = cutter->reader.channels;
    const double end = last_second(cutter), step = 1.0 / cutter->reader.rate;
    const double first = (double)cutter->position * step + cutter->film_offset;
    if (first >= plan->fade_in && first + count * step <= end - plan->fade_out)
        return;
    for (int i = 0; i < count; i++) {
        const double time = first + i * step;
        const double gain =
            (time < plan->fade_in ? time / plan->fade_in : 1) *
            (plan->fade_out > 0 ? fmin(fmax((end - time) / plan->fade_out, 0), 1) : 1);
        for (int channel = 0; channel < channels; channel++)
            samples[i * channels + channel] *= (float)gain;
    }
}

bool cutter_read(SoundCutter *cutter, float *samples, int count, Error *error) {
    while (count > 0) {
        if (cutter->position == cutter->run_end && !begin_run(cutter, error))
            return false;
        const int part = (int)FFMIN(count, cutter->run_end - cutter->position);
        if (!sound_reader_read(&cutter->reader, samples, part, error))
            return false;
        if (cutter->plan->fade_in > 0 || cutter->plan->fade_out > 0)
            fade(cutter, samples, part);
        for (int i = 0; cutter->peak > 1 && i < part * cutter->reader.channels; i++)
            samples[i] /= cutter->peak;
        samples += (ptrdiff_t)part * cutter->reader.channels;
        cutter->position += part;
        count -= part;
    }
    return true;
}
