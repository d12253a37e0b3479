// A file of flames with times, played as flam3-animate plays it.
#ifndef SCENE_SYSTEM_ANIMATION_H
#define SCENE_SYSTEM_ANIMATION_H

#include "scene/system/imports.h"

typedef struct {
    const ImportedFlame **keys;
    int count;
} Animation;

// Imports all the flames. `location` is blamed if they have no times.
bool animation_read(Animation *animation, const Collection *collection, Imports *imports,
                    Location location, Error *error);

// Before the first flame and after the last, it goes on as it was going. Release the genome in any
// case.
bool animation_evaluate(const Animation *animation, double time, Genome *genome, Error *error);

// flam3-animate exposes a blurred frame for the last of its instants. This does that to the tone
// of the middle one, at `time`. A frame lasts for `frame_time`.
void animation_expose(const Animation *animation, double time, double frame_time, Tone *tone);

// Fits a film to a flame file that is named in place of a scene: to its size, its length and its
// shutter, wherever `section` leaves those open. Sets whether it plays.
bool animation_fit_film(VideoSettings *video, const Node *root, Imports *imports, Error *error);

#endif
