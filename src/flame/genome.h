// A flame with what its author chose for it: a camera, a tone and colours.
#ifndef FLAME_GENOME_H
#define FLAME_GENOME_H

#include "base/color.h"
#include "flame/flame.h"
#include "flame/tone.h"
#include "ifs/fractal.h"

enum { GENOME_COLORS = 256 };

// The numbers that flam3 blends evenly.
typedef struct {
    Point center;
    double scale; // picture widths to a unit; 0 if there is no camera
    double zoom;  // doubles that so many times
    double rotate;
} Camera;

// flam3's `interpolation_type`. Matrices blend by angle and log length, or else number by number.
// Under `old`, an xform or variation that one flame lacks has nothing chosen to suit the other's.
typedef enum { MAP_MIX_LOG, MAP_MIX_LINEAR, MAP_MIX_OLD } MapMix;

// Its `palette_interpolation`. In a sweep, the next palette moves in from the last entry.
typedef enum { MIX_HUE_NEAREST, MIX_HUE_STRAIGHT, MIX_SWEEP } PaletteMix;

// How a flame turns into the next.
typedef struct {
    MapMix maps;
    PaletteMix palette;
    double rgb_share; // of a palette's blend, that is made in RGB and not in HSV
} Transition;

// Start from genome_blank().
typedef struct {
    Flame flame;
    Camera camera;
    Tone tone;
    Color *palette;      // GENOME_COLORS of them; or NULL
    bool blends_palette; // whether a place between two entries has some of each
    Transition transition;
} Genome;

Genome genome_blank(void);

// Release the copy whether or not this succeeds.
bool genome_copy(Genome *copy, const Genome *genome, Error *error);
void genome_release(Genome *genome);

// Gives it a palette of its own, which starts as a copy of `colors` unless that is NULL.
bool genome_set_palette(Genome *genome, const Color *colors, Error *error);

View camera_view(Camera camera);

#endif
