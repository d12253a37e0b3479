#include "scene/audio_def.h"

#include <string.h>

#include "base/memory.h"
#include "sound/envelope.h"

#define USUAL_ATTACK 0.01

static SoundFeature feature_of(const Node *audio) {
    if (audio->kind == NODE_LIST)
        return (SoundFeature){audio->first->number, audio->last->number, false};
    return (SoundFeature){0, INFINITY, strcmp(audio->text, "onset") == 0};
}

static bool list_features(const Node *root, SoundFeature *features, int *count, Error *error) {
    for (const Node *param = node_get(root, "params")->first; param; param = param->next) {
        const Node *audio = node_get(param, "audio");
        if (!audio)
            continue;
        if (!node_get(root, "audio"))
            return error_at(error, audio->key_location,
                            "%s follows the sound, so the scene needs `audio: FILE`", param->key);
        if (*count == SOUND_FEATURES_MAX)
            return error_at(error, audio->key_location,
                            "at most %d parameters may follow the sound", SOUND_FEATURES_MAX);
        const SoundFeature feature = features[(*count)++] = feature_of(audio);
        if (feature.low >= feature.high)
            return error_at(error, audio->location,
                            "the band is [%g, %g] Hz, but the low end comes first", feature.low,
                            feature.high);
    }
    return true;
}

bool audio_def_read(AudioSettings *audio, const Node *root, FileSet *files, SoundAnalysis *analysis,
                    bool counts_padding, Buffer *notes, Error *error) {
    const Node *section = node_get(root, "audio"), *file = node_get(section, "file");
    SoundFeature features[SOUND_FEATURES_MAX];
    int count = 0;
    if (!list_features(root, features, &count, error))
        return false;
    if (!section)
        return true;
    const SceneFile *listed = files_open_sound(files, file, analysis, features, count, error);
    if (!listed)
        return false;
    const Point fade = node_point(node_get(section, "fade"), NULL);
    const double start = node_number(section, "start", NULL);
    const double seconds = analysis->seconds - (counts_padding ? 0 : analysis->padding);
    if (!isnan(analysis->skipped_at))
        buffer_note(notes, file->location,
                    "%s has something other than sound at %.1f s, which is passed over: the seam "
                    "of two files, or damage",
                    file->text, analysis->skipped_at);
    *audio = (AudioSettings){listed, start, seconds - start, fade.x, fade.y, count > 0};
    return audio->seconds > 0 ||
           error_at(error, node_get(section, "start")->location,
                    "start is %g s, but %s ends at %.3f s", start, file->text, seconds);
}

bool audio_def_check_length(const VideoSettings *video, const Node *root, Error *error) {
    const AudioSettings *audio = &video->audio;
    return !audio->file || audio_lasts(video, video->frames) ||
           error_at(error, node_get(node_get(root, "audio"), "file")->location,
                    "%s is too short: it lasts %.3f s%s, and the film %.3f s. `seconds: audio` in "
                    "video fits the film to it",
                    audio->file->name, audio->seconds, audio->start > 0 ? " from its start" : "",
                    (double)video->frames * video->fps_denominator / video->fps_numerator);
}

bool audio_def_curve(Curve *curve, const Node *param, const VideoSettings *video,
                     const SoundAnalysis *analysis, Arena *arena, Buffer *notes, Error *error) {
    const Node *attack = node_get(param, "attack");
    const SoundFeature feature = feature_of(node_get(param, "audio"));
    const EnvelopeParams params = {feature,
                                   attack             ? attack->number
                                   : feature.is_onset ? 0
                                                      : USUAL_ATTACK,
                                   node_number(param, "release", NULL),
                                   node_number(param, "sum", NULL) != 0,
                                   video->audio.start,
                                   (double)video->fps_denominator / video->fps_numerator};
    const int count = video->frames + video->loop;
    Point *keys = arena_alloc(arena, (size_t)count, sizeof *keys, error);
    double *values = memory_alloc((size_t)count, sizeof *values, error);
    bool is_empty = false;
    const bool ok =
        keys && values && envelope_fill(analysis, &params, values, count, &is_empty, error);
    for (int i = 0; ok && i < count; i++)
        keys[i] = (Point){i / fmax(count - 1, 1), values[i]};
    free(values);
    *curve = (Curve){keys, count, EASE_LINEAR, video->loop};
    if (is_empty)
        buffer_note(notes, param->location, "the track has no %s, so %s stays at 0",
                    feature.is_onset ? "hits" : "sound in that band", param->key);
    return ok;
}
