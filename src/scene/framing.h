// Derives what a sketch leaves open: a system that contracts, its disc, its depth and the view.
#ifndef SCENE_FRAMING_H
#define SCENE_FRAMING_H

#include "scene/sketch.h"

typedef struct Framing Framing;

typedef struct {
    int frames;
    bool loop;
    double aspect; // width / height
    // Fills the sketch for a frame; frames come in rising order. The caller releases its system.
    bool (*sketch_at)(void *context, double frame, Sketch *sketch, Error *error);
    void *context;
} FramingParams;

// Looks over the whole film, so that what is derived neither jitters nor jumps.
Framing *framing_create(const FramingParams *params, Error *error);
void framing_destroy(Framing *framing);

// Refuses what framing_resolve() would, but is cheap enough to run on every frame of a film.
bool framing_check(const Framing *framing, const Sketch *sketch, double frame, Error *error);

// The result depends on the scene and `frame` alone. The caller releases
// `fractal->geometry.system`.
bool framing_resolve(const Framing *framing, const Sketch *sketch, double frame, Fractal *fractal,
                     View *view, Error *error);

// One line for the user on how the system was adjusted, or NULL if it was not.
const char *framing_note(const Framing *framing);

#endif
