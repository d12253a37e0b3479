// What a scene is drawn from: shots in time, each a stack of layers. All is borrowed from the
// Scene.
#ifndef SCENE_FILM_H
#define SCENE_FILM_H

#include "scene/fractal_def.h"

typedef enum { LAYER_FIELD, LAYER_LANDSCAPE, LAYER_DENSITY } LayerKind;

// How a layer's light joins that of the layers below it.
typedef enum {
    BLEND_MODE_NORMAL,
    BLEND_MODE_ADD,
    BLEND_MODE_SCREEN,
    BLEND_MODE_MULTIPLY
} BlendMode;

typedef struct {
    LayerKind kind;
    const VideoSettings *video; // its size, shutter and transparency, and the frames of its time
    const FractalDef *fractal;
    double opacity;
    BlendMode blend;
} Layer;

typedef struct {
    int first;           // the film's frame at which its own time starts
    const Layer *layers; // from bottom to top
    int layer_count;
} Shot;

typedef struct {
    const VideoSettings *video;
    const Shot *shots; // in order; each lasts until the next
    int shot_count;
} Film;

static inline const Shot *film_shot_at(const Film *film, int frame) {
    const Shot *shot = film->shots + film->shot_count - 1;
    while (shot > film->shots && shot->first > frame)
        shot--;
    return shot;
}

// `frame` counts from the start of its shot. See fractal_def_evaluate().
static inline bool layer_evaluate(const Layer *layer, double frame, LayerState *state,
                                  Error *error) {
    return fractal_def_evaluate(layer->fractal, frame, state, error);
}

#endif
