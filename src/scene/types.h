// The plain values that go into a scene and come out of it.
#ifndef SCENE_TYPES_H
#define SCENE_TYPES_H

#include "base/buffer.h"
#include "ifs/fractal.h"
#include "scene/look.h"
#include "scene/pack_cache.h"
#include "scene/snapshot.h"
#include "sound/analysis.h"

// A view is this many times as wide as the finest detail of `precision: auto`. More costs depth.
#define SCENE_AUTO_DETAIL 250.0

// Is told of each file that a scene names, before it is read, even if it cannot be.
typedef struct {
    void (*notice)(void *context, const char *path); // or NULL
    void *context;
} FileObserver;

typedef struct {
    const char *path;             // a scene, or a collection of another program
    const char *entry;            // for a collection: which entry, or NULL
    const char *const *overrides; // NAME=VALUE, applied in order
    int override_count;
    const char *text;         // stands in for the contents of `path`; or NULL
    PackCache *packs;         // kept from one scene for the next, and outlives them; or NULL
    const Snapshot *snapshot; // stands in for those of the scene's other files that it has; or NULL
    SoundAnalysis *analysis;  // of a sound, kept from one scene for the next; or NULL
    bool ignores_weights, reads_as_flam3, compares_in_turn, takes_files_whole; // see OutputVersion
    bool prefers_distance; // whether `field: auto` does, as for some outputs and methods
    bool wants_bounds; // whether a linear flame's disc and depth are wanted, though it has a camera
    bool defers_checks; // whether to leave scene_check_frames() to the caller
    FileObserver observer;
} SceneSource;

// A file that went into a scene. The first is the scene itself.
typedef struct {
    const char *name; // as the scene writes it; for the first, the base name
    const char *text; // as text_read() gave it; NULL for one too large to keep, which has the rest
    const char *excerpt; // of a collection: just the entries that are used. Or NULL, if all are
    const char *path;
    Checksum checksum;
} SceneFile;

// Times are in seconds.
typedef struct {
    const SceneFile *file; // or NULL, if there is no sound
    double start;          // how far into the track the film starts
    double seconds;        // how much is left from there
    double fade_in, fade_out;
    bool is_followed; // by a parameter
} AudioSettings;

// What holds for the whole film.
typedef struct {
    const char *title; // or NULL
    int width, height;
    Location size_location;
    int fps_numerator, fps_denominator;
    int frames;
    bool loop;
    double shutter;           // degrees; 0 for no motion blur
    bool has_temporal_filter; // whether each frame's tone has one that stands for the shutter
    double
        overhang; // frames by which an open shutter may see past the ends of a film that is no loop
    bool transparent; // whether the scene asks for a background that is not opaque
    AudioSettings audio;
} VideoSettings;

// Whether the track lasts for so many frames, or all but the last.
static inline bool audio_lasts(const VideoSettings *video, int frames) {
    return video->audio.seconds * video->fps_numerator / video->fps_denominator >= frames - 1;
}

// A layer at one instant. Start from {0}; it borrows from its Scene.
typedef struct {
    double frame, t, seconds;
    int param_count;
    const char *const *param_names;
    const double *param_values;
    double *values; // of all the scene's variables and expressions; holds `param_values`
    System given;   // the maps as the scene gives them; none for a geometry that is no system
    Location system_location;
    Fractal fractal;
    View view;
    Look look;
    Gradient *colors; // holds the look's palette, where that is a list or a flame's

    // For a density.
    Flame flame;
    Tone tone;
    bool is_affine; // whether the flame is in every frame
} LayerState;

#endif
