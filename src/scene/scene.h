// A scene file, and its plain values at one frame.
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "base/buffer.h"
#include "ifs/fractal.h"
#include "import/collection.h"
#include "scene/look.h"

typedef struct Scene Scene;

typedef struct {
    const char *path;             // a scene, or a collection of another program
    const char *entry;            // for a collection: which entry, or NULL
    const char *const *overrides; // NAME=VALUE, applied in order
    int override_count;
    const char *text;             // stands in for the contents of `path`; or NULL
    const Collection *collection; // `text`, parsed once for many scenes to borrow; or NULL
} SceneSource;

// What holds for the whole film.
typedef struct {
    const char *title; // or NULL
    int width, height;
    Location size_location;
    int fps_numerator, fps_denominator;
    int frames;
    bool loop;
    double shutter;   // degrees; 0 for no motion blur
    bool transparent; // whether the scene asks for a background that is not opaque
} VideoSettings;

// One instant. Start from {0}; it borrows from its Scene.
typedef struct {
    double frame, t, seconds;
    int param_count;
    const char *const *param_names;
    double *param_values;
    System given; // the maps as the scene gives them
    Location system_location;
    Fractal fractal;
    View view;
    Look look;
    Gradient *colors; // holds the look's palette, where that is a list
} FrameState;

// A file that went into a scene, as text_read() gave it. The first is the scene itself.
typedef struct {
    const char *name; // as the scene writes it; for the first, the base name
    const char *text;
} SceneFile;

// Reads a scene and checks its every frame, so that bad input shows before any work is done.
Scene *scene_load(const SceneSource *source, Error *error);
void scene_destroy(Scene *scene);

// Hands `visit` the entry that is the source's whole system, even one that cannot be drawn. Does
// nothing, and succeeds, if the system is of another kind.
typedef bool EntryVisitor(const Entry *entry, void *context, Error *error);
bool scene_visit_entry(const SceneSource *source, EntryVisitor *visit, void *context, Error *error);

const VideoSettings *scene_video(const Scene *scene);
const SceneFile *scene_files(const Scene *scene, int *count);

// Lines for the user, each with its newline, on what was adjusted or not honoured; or "".
const char *scene_notes(const Scene *scene);

// `frame` may be fractional and lie a little outside the film: a loop wraps, any other film holds
// its ends. One thread at a time. Release the shot whether or not this succeeds.
bool scene_evaluate(Scene *scene, double frame, FrameState *state, Error *error);
void frame_state_release(FrameState *state);

#endif
