// The `audio` section, and the parameters that follow its sound.
#ifndef SCENE_AUDIO_DEF_H
#define SCENE_AUDIO_DEF_H

#include "scene/expr/curve.h"
#include "scene/parse/files.h"

// Analyses the scene's track, if it has one, for all that its parameters follow.
bool audio_def_read(AudioSettings *audio, const Node *root, FileSet *files, SoundAnalysis *analysis,
                    bool counts_padding, Buffer *notes, Error *error);

// Refuses a track that ends more than a frame before the film does.
bool audio_def_check_length(const VideoSettings *video, const Node *root, Error *error);

// `param` has `audio`. The curve's keys are the arena's.
bool audio_def_curve(Curve *curve, const Node *param, const VideoSettings *video,
                     const SoundAnalysis *analysis, Arena *arena, Buffer *notes, Error *error);

#endif
