// The automatic view and disc, planned over a whole film.
#ifndef SCENE_FRAMING_TRACK_H
#define SCENE_FRAMING_TRACK_H

#include "scene/geometry_spec.h"

typedef struct {
    int frames;
    bool loop;
    double aspect; // width / height
    // Fills the spec for a frame; frames come in rising order. The caller releases its geometry.
    bool (*spec_at)(const void *context, double frame, GeometrySpec *spec, Error *error);
    const void *context;
} FramingParams;

// One of the frames, evenly spread over a film, on which the plan rests.
typedef struct {
    double frame;
    GeometrySpec spec;
    System system; // the spec's, as it will be drawn; empty for a geometry that is no system
    bool repeats;  // it has the geometry of the sample before, and borrows both from it
} FrameSample;

typedef struct {
    View view;
    Disc disc;
} Pose;

// Start from {0}.
typedef struct {
    int count;
    Pose *poses;    // one per sample, or one for the whole film
    double spacing; // in frames
    bool loop;
} Track;

// Free the track's poses whether or not this succeeds.
// Under `by_weights`, parts that a chaos game hardly visits may be left outside the view.
bool track_plan(Track *track, const FramingParams *params, const FrameSample *samples, int count,
                bool by_weights, Error *error);

// What stands for `auto` at a frame. A disc may have to grow a little between two samples.
Pose track_pose(const Track *track, double frame);

// Fills in whatever the spec leaves to auto.
Pose pose_complete(const GeometrySpec *given, Pose automatic);

#endif
