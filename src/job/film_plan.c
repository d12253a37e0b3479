#include "job/film_plan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/digits.h"
#include "scene/parse/scalar.h"
#include "video/formats/container.h"
#include "video/join.h"
#include "video/sound/soundtrack.h"

// A bare number is a count, so a time needs its unit.
bool film_plan_is_repeat(const char *text) {
    int count;
    double amount;
    if (digits_read_all(text, &count))
        return count > 0;
    return strcmp(text, "audio") == 0 || (scalar_frames(text, &amount) && amount >= 1) ||
           (!scalar_number(text, &amount) && scalar_duration(text, &amount) && amount > 0);
}

static double frame_rate(const VideoSettings *video) {
    return (double)video->fps_numerator / video->fps_denominator;
}

static bool choose_length(FilmPlan *plan, const VideoSettings *video, const OutputFormat *format,
                          const char *repeat, int frames, Error *error) {
    const double rate = frame_rate(video);
    int count;
    double length = video->audio.seconds * rate;
    if (format->kind != FORMAT_FILM || format->container->animation)
        return error_input(error,
                           "--repeat is for a film in one .mp4, .mkv, .webm, .mov or .y4m file%s",
                           format->container->animation ? "; a GIF or WebP loops by itself" : "");
    if (digits_read_all(repeat, &count))
        length = (double)count * frames;
    else if (strcmp(repeat, "audio") == 0 && !video->audio.file)
        return error_input(error, "--repeat audio needs a scene with `audio: FILE`");
    else if (strcmp(repeat, "audio") != 0 && !scalar_frames(repeat, &length) &&
             scalar_duration(repeat, &length))
        length *= rate;
    if (round(length) < frames - 1)
        return error_input(error,
                           "--repeat %s is %.0f frames, which is shorter than the film's own %d",
                           repeat, round(length), frames);
    if (length > REPEATED_FRAMES_MAX)
        return error_input(error, "--repeat %s is %.0f frames, and the limit is %d", repeat,
                           round(length), REPEATED_FRAMES_MAX);
    plan->repeated_frames = round(length) > frames ? (int)round(length) : 0;
    return true;
}

// Where the picture follows the sound, the two repeat together, unless the film is as long as the
// track.
static void choose_sound(FilmPlan *plan, const VideoSettings *video, int frames, Buffer *notes) {
    const AudioSettings *audio = &video->audio;
    plan->has_sound = true;
    plan->checksum = audio->file->checksum;
    plan->sound =
        (SoundPlan){.start = audio->start, audio->fade_in, audio->fade_out, video->frames};
    const double rate = frame_rate(video);
    const double seconds = (plan->repeated_frames ? plan->repeated_frames : video->frames) / rate;
    if (audio->fade_in + audio->fade_out > seconds)
        buffer_printf(notes,
                      "the fades take %g s, and the film only %g s, so the sound is never at its "
                      "full level\n",
                      audio->fade_in + audio->fade_out, seconds);
    if (plan->repeated_frames == 0)
        return;
    const bool is_whole_track = plan->repeated_frames == round(audio->seconds * rate);
    const bool lasts = audio_lasts(video, plan->repeated_frames);
    plan->sound_plays_on =
        frames == video->frames && lasts && (!audio->is_followed || is_whole_track);
    if (plan->sound_plays_on && audio->is_followed)
        buffer_printf(notes, "the picture follows the sound only until it first repeats\n");
    if (!plan->sound_plays_on)
        buffer_printf(notes, "the sound starts again with each repeat, as %s\n",
                      frames < video->frames ? "only some frames are rendered"
                      : lasts                ? "the picture follows it"
                                             : "the track is too short to play on");
}

bool film_plan_make(FilmPlan *plan, const VideoSettings *video, const OutputFormat *format,
                    const char *repeat, int frames, Buffer *notes, Error *error) {
    *plan = (FilmPlan){0};
    if (repeat && !choose_length(plan, video, format, repeat, frames, error))
        return false;
    if (plan->repeated_frames > 0 && !video->loop)
        buffer_printf(notes,
                      "the film is not a loop (video.loop), so it will jump at each repeat\n");
    if (!video->audio.file)
        return true;
    if (!soundtrack_suits(format)) {
        buffer_printf(
            notes, "a %s file holds no sound, so %s is left out; .mp4, .mkv, .webm and .mov do\n",
            format->container->extension, video->audio.file->name);
        return true;
    }
    choose_sound(plan, video, frames, notes);
    SoundPlan trial = plan->sound;
    trial.path = video->audio.file->path;
    return soundtrack_check(trial, format, error);
}

void film_plan_record(const FilmPlan *plan, Recipe *recipe) {
    const SoundPlan *sound = &plan->sound;
    if (plan->repeated_frames > 0)
        recipe_printf(recipe, RECIPE_REPEAT, "%df", plan->repeated_frames);
    if (plan->has_sound)
        recipe_printf(recipe, RECIPE_SOUND, "%s %.17g %.17g %.17g %d%s", plan->checksum.text,
                      sound->start, sound->fade_in, sound->fade_out, sound->scene_frames,
                      plan->sound_plays_on ? " on" : "");
}

static bool recall_sound(FilmPlan *plan, const char *text) {
    const size_t length = sizeof plan->checksum.text - 1;
    if (strspn(text, "0123456789abcdef") != length)
        return false;
    memcpy(plan->checksum.text, text, length);
    text += length;
    double *const times[] = {&plan->sound.start, &plan->sound.fade_in, &plan->sound.fade_out};
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        char *end;
        *times[i] = strtod(text, &end);
        if (end == text || !(*times[i] >= 0 && *times[i] < 1e9))
            return false;
        text = end;
    }
    plan->has_sound = true;
    plan->sound_plays_on = strstr(text, " on");
    return *text++ == ' ' && digits_read(&text, &plan->sound.scene_frames);
}

bool film_plan_recall(FilmPlan *plan, const Recipe *recipe) {
    const char *repeat = recipe_value(recipe, RECIPE_REPEAT, 0),
               *sound = recipe_value(recipe, RECIPE_SOUND, 0);
    *plan = (FilmPlan){0};
    return (!repeat || (digits_read(&repeat, &plan->repeated_frames) &&
                        plan->repeated_frames <= REPEATED_FRAMES_MAX)) &&
           (!sound || recall_sound(plan, sound));
}

bool film_plan_is_whole(const Recipe *recipe, int frames, int found) {
    FilmPlan plan;
    if (!film_plan_recall(&plan, recipe) || plan.repeated_frames == 0)
        return found == frames;
    return found >= plan.repeated_frames && found <= plan.repeated_frames + JOIN_OVERRUN_MAX;
}
