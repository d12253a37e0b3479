// What a join adds to a film's chunks: its sound and its repeats. A recipe holds all of this, since
// a join has no scene.
#ifndef JOB_FILM_PLAN_H
#define JOB_FILM_PLAN_H

#include "base/checksum.h"
#include "recipe/recipe.h"
#include "scene/types.h"
#include "video/format.h"

enum { REPEATED_FRAMES_MAX = 10000000 };

typedef struct {
    int repeated_frames; // the film's length under --repeat; or 0
    bool has_sound;
    bool sound_plays_on; // through the repeats, and does not start again with each
    Checksum checksum;
    SoundPlan sound; // but for its path, runs and frames
} FilmPlan;

// Whether it is a count, a time with its unit, or `audio`.
bool film_plan_is_repeat(const char *text);

// `repeat` is that, or NULL; `frames` are those to be rendered. Adds lines for the user to `notes`.
bool film_plan_make(FilmPlan *plan, const VideoSettings *video, const OutputFormat *format,
                    const char *repeat, int frames, Buffer *notes, Error *error);

void film_plan_record(const FilmPlan *plan, Recipe *recipe);

// False if the record is damaged.
bool film_plan_recall(FilmPlan *plan, const Recipe *recipe);

// Whether a file of `found` frames is the whole film of `frames` rendered ones.
bool film_plan_is_whole(const Recipe *recipe, int frames, int found);

#endif
