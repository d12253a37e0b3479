#include "sound/analysis.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "sound/reader.h"

// A track whose samples are all under this, which is -80 dB, is silent.
#define SILENCE 1e-4F

// Seconds that a file may fall short of the length that it states. A lossy one counts its padding.
#define LOSSLESS_SHORTFALL 0.005
#define LOSSY_SHORTFALL 0.25

// A hit is the greatest rise within so many hops each way. It stands out from the mean rise within
// more by a factor, and by a share of the track's greatest, and is a share of the loudest level.
enum { HIT_APART = 5, HIT_AROUND = 25 };
#define HIT_FACTOR 2.0F
#define HIT_SHARE 0.08F
#define HIT_LEAST 0.02F

typedef struct {
    SoundAnalysis *analysis;
    SoundReader reader;
    Spectrum spectrum;
    size_t capacities[SOUND_FEATURES_MAX];
    bool is_heard;
} Analyser;

const float *sound_series(const SoundAnalysis *analysis, SoundFeature feature) {
    for (int i = 0; i < analysis->feature_count; i++) {
        const SoundFeature own = analysis->features[i];
        if (own.is_onset == feature.is_onset && own.low == feature.low && own.high == feature.high)
            return analysis->series[i];
    }
    return NULL;
}

static bool take_samples(Analyser *analyser, int count, Error *error) {
    float *samples = spectrum_slide(&analyser->spectrum, count);
    if (!sound_reader_read(&analyser->reader, samples, count, error))
        return false;
    for (int i = 0; !analyser->is_heard && i < 2 * count; i++)
        analyser->is_heard = fabsf(samples[i]) > SILENCE;
    return true;
}

static bool measure_hop(Analyser *analyser, Error *error) {
    SoundAnalysis *analysis = analyser->analysis;
    Spectrum *spectrum = &analyser->spectrum;
    if (analysis->feature_count == 0)
        return true;
    spectrum_measure(spectrum);
    analysis->loudest = fmaxf(analysis->loudest, spectrum_level(spectrum, 0, INFINITY));
    float flux = -1;
    for (int i = 0; i < analysis->feature_count; i++) {
        const SoundFeature feature = analysis->features[i];
        if (!memory_reserve(&analysis->series[i], &analyser->capacities[i], analysis->hops + 1,
                            sizeof(float), error))
            return false;
        flux = feature.is_onset && flux < 0 ? spectrum_flux(spectrum) : flux;
        analysis->series[i][analysis->hops] =
            feature.is_onset ? flux : spectrum_level(spectrum, feature.low, feature.high);
    }
    analysis->hops++;
    return true;
}

static bool is_hit(const float *flux, ptrdiff_t count, ptrdiff_t at, float least) {
    float sum = 0;
    for (ptrdiff_t i = at < HIT_AROUND ? 0 : at - HIT_AROUND; i <= at + HIT_AROUND && i < count;
         i++) {
        if (labs(i - at) <= HIT_APART && (i < at ? flux[i] >= flux[at] : flux[i] > flux[at]))
            return false;
        sum += flux[i];
    }
    return flux[at] > least + HIT_FACTOR * sum / (2 * HIT_AROUND + 1);
}

// The sudden end of a file sounds like a hit, and is none.
static bool pick_hits(SoundAnalysis *analysis, int feature, Error *error) {
    float *flux = analysis->series[feature], most = 0;
    float *hits = memory_alloc(analysis->hops, sizeof *hits, error);
    if (!hits)
        return false;
    const ptrdiff_t count = (ptrdiff_t)analysis->hops - SPECTRUM_WINDOW / 2 / SPECTRUM_HOP - 1;
    for (ptrdiff_t i = 0; i < count; i++)
        most = fmaxf(most, flux[i]);
    const float least = fmaxf(HIT_SHARE * most, HIT_LEAST * analysis->loudest);
    for (ptrdiff_t i = 0; i < count; i++)
        hits[i] = flux[i] > least && is_hit(flux, count, i, least);
    free(flux);
    analysis->series[feature] = hits;
    return true;
}

static bool check_length(const char *path, double seconds, Error *error) {
    return !(seconds > 3600.0 * SOUND_HOURS_MAX) ||
           error_input(error, "%s lasts longer than the limit of %d hours", path, SOUND_HOURS_MAX);
}

static bool check_whole(const Analyser *analyser, Error *error) {
    SoundAnalysis *analysis = analyser->analysis;
    const SoundSource *source = &analyser->reader.source;
    const AVCodecDescriptor *codec = avcodec_descriptor_get(source->stream->codecpar->codec_id);
    const double stated = sound_source_stated_seconds(source);
    const bool is_lossy = !codec || codec->props & AV_CODEC_PROP_LOSSY;
    if (stated - analysis->seconds > (is_lossy ? LOSSY_SHORTFALL : LOSSLESS_SHORTFALL))
        return error_input(error, "%s is damaged or cut short: it states %.2f s, and holds %.2f s",
                           analysis->path, stated, analysis->seconds);
    const double padding = analysis->seconds - sound_source_unpadded_seconds(source);
    analysis->padding = is_lossy && padding > 0 && padding < LOSSY_SHORTFALL ? padding : 0;
    analysis->skipped_at = analyser->reader.skipped_at;
    return analyser->is_heard || error_input(error, "%s is silent", analysis->path);
}

// Each window is centred on its hop. With nothing to measure, any rate will do.
static bool listen(Analyser *analyser, Error *error) {
    SoundAnalysis *analysis = analyser->analysis;
    SoundReader *reader = &analyser->reader;
    reader->rate = analysis->feature_count > 0 ? SPECTRUM_RATE : reader->rate;
    reader->channels = 2;
    bool ok = check_length(analysis->path, sound_source_stated_seconds(&reader->source), error) &&
              spectrum_init(&analyser->spectrum, error) &&
              take_samples(analyser, SPECTRUM_WINDOW / 2, error);
    for (int64_t middle = 0; ok && middle <= reader->position; middle += SPECTRUM_HOP) {
        analysis->seconds = (double)reader->position / reader->rate;
        ok = check_length(analysis->path, analysis->seconds, error) &&
             measure_hop(analyser, error) && take_samples(analyser, SPECTRUM_HOP, error);
    }
    for (int i = 0; ok && i < analysis->feature_count; i++)
        ok = !analysis->features[i].is_onset || pick_hits(analysis, i, error);
    return ok && check_whole(analyser, error);
}

bool sound_analyse(SoundAnalysis *analysis, const char *path, const SoundFeature *features,
                   int count, Error *error) {
    const FileStamp stamp = file_stamp(path);
    bool is_known = analysis->path && strcmp(analysis->path, path) == 0 &&
                    file_stamp_equal(analysis->stamp, stamp);
    for (int i = 0; is_known && i < count; i++)
        is_known = sound_series(analysis, features[i]);
    if (is_known)
        return true;
    sound_analysis_release(analysis);
    analysis->stamp = stamp;
    for (; analysis->feature_count < count; analysis->feature_count++)
        analysis->features[analysis->feature_count] = features[analysis->feature_count];
    Analyser analyser = {.analysis = analysis};
    const bool ok = (analysis->path = memory_copy_text(path, error)) &&
                    checksum_file(path, SOUND_BYTES_MAX, NULL, &analysis->checksum, error) &&
                    sound_reader_open(&analyser.reader, path, error) && listen(&analyser, error);
    spectrum_release(&analyser.spectrum);
    sound_reader_close(&analyser.reader);
    if (!ok)
        sound_analysis_release(analysis);
    return ok;
}

void sound_analysis_release(SoundAnalysis *analysis) {
    for (int i = 0; i < analysis->feature_count; i++)
        free(analysis->series[i]);
    free(analysis->path);
    *analysis = (SoundAnalysis){0};
}
