// Derives what a spec leaves open: a system that contracts, its disc, its depth and the view.
#ifndef SCENE_FRAMING_FRAMING_H
#define SCENE_FRAMING_FRAMING_H

#include "scene/framing/drawable.h"

// Start from {0}.
typedef struct {
    DrawablePlan plan;
    Track track;
    bool heeds_weights; // set before framing_init()
    bool by_weights;    // it does, and some frame has them
} Framing;

// Looks over the whole film, so that what is derived neither jitters nor jumps. Release the framing
// whether or not this succeeds.
bool framing_init(Framing *framing, const FramingParams *params, Error *error);
void framing_release(Framing *framing);

// The result depends on the scene and `frame` alone. Release its geometry even after a failure.
bool framing_resolve(const Framing *framing, const GeometrySpec *spec, double frame,
                     Fractal *fractal, View *view, Error *error);

#endif
