// The automatic view and disc, planned over a whole film.
#ifndef SCENE_FRAMING_TRACK_H
#define SCENE_FRAMING_TRACK_H

#include "scene/framing.h"

// One of the frames, evenly spread over a film, on which the plan rests.
typedef struct {
    double frame;
    Sketch sketch;
    System system; // the sketch's, as it will be drawn
    bool repeats;  // it has the system of the sample before; then both of its own are borrowed
} Sample;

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

bool track_plan(Track *track, const FramingParams *params, const Sample *samples, int count,
                Error *error);
void track_release(Track *track);

// What stands for `auto` at a frame. A disc may have to grow a little between two samples.
Pose track_pose(const Track *track, double frame);

// Fills in whatever `given` leaves to auto.
Pose pose_complete(Pose given, Pose automatic);

#endif
