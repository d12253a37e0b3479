// A fractal as a scene defines it: its system, escape, view, colour, relief and density.
#ifndef SCENE_FRACTAL_DEF_H
#define SCENE_FRACTAL_DEF_H

#include "scene/expr/evaluator.h"
#include "scene/framing/framing.h"
#include "scene/look_def.h"
#include "scene/system/system_def.h"

// Fill in the first part, which must outlive it, and zero the rest. Do not move it.
typedef struct {
    const Node *root; // the checked mapping that holds its sections
    const VideoSettings *video;
    Evaluator *evaluator;
    Imports imports; // with its arena, files and notes

    SystemDef *system;
    LookDef look;
    Framing framing;
    bool has_genome;     // it is a density of flames, which blend as flames
    bool is_framed;      // it has a System or a Julia set, from which the disc and view are derived
    bool steps_by_scale; // unless it says otherwise
    bool kept_distance;  // it is drawn as distance only because the source prefers that
} FractalDef;

// Reads its sections. Release it whether or not this succeeds.
bool fractal_def_read(FractalDef *def, const SceneSource *source, Error *error);
void fractal_def_release(FractalDef *def);

// Then plans its disc and view over all its frames, which it checks unless the source defers that.
bool fractal_def_frame(FractalDef *def, const SceneSource *source, Error *error);
bool fractal_def_check_frames(const FractalDef *def, Error *error);

// Whether any of its numbers depends on time. A shader may do so besides.
bool fractal_def_is_animated(const FractalDef *def);

// `frame` may be fractional and lie a little outside the film: a loop wraps, any other film holds
// its ends. Several threads may evaluate at once, each into a state of its own. Release the state
// whether or not this succeeds.
bool fractal_def_evaluate(const FractalDef *def, double frame, LayerState *state, Error *error);
void layer_state_release(LayerState *state);

#endif
