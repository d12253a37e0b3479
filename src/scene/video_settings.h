// The `video` section, and the time of a frame.
#ifndef SCENE_VIDEO_SETTINGS_H
#define SCENE_VIDEO_SETTINGS_H

#include "scene/expr/evaluator.h"
#include "scene/types.h"

// `section` has been checked, and `video->audio` has been read.
bool video_settings_read(VideoSettings *video, const Node *section, Error *error);

// A loop wraps `frame`; any other film holds its ends.
Instant video_instant(const VideoSettings *video, double frame);

#endif
