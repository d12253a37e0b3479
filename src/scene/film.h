// The `video` section, and the time of a frame.
#ifndef SCENE_FILM_H
#define SCENE_FILM_H

#include "scene/numbers.h"
#include "scene/scene.h"

// `video` has been checked.
bool film_read(VideoSettings *film, const Node *video, Error *error);

// A loop wraps `frame`; any other film holds its ends.
Instant film_instant(const VideoSettings *film, double frame);

#endif
