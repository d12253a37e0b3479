// Which parts of a sound file go with a film.
#ifndef VIDEO_SOUND_PLAN_H
#define VIDEO_SOUND_PLAN_H

#include <stdbool.h>

// Frames of the scene that follow one another in the film.
typedef struct {
    int first, count;
} SoundRun;

typedef struct {
    const char *path;
    double start;             // the seconds into it at which frame 0 is seen
    double fade_in, fade_out; // in seconds
    int scene_frames;         // the scene's length, at whose ends it fades
    const SoundRun *runs;     // in rising order. They are played again until the film is full
    int run_count;
    int frames; // of the film
} SoundPlan;

#endif
