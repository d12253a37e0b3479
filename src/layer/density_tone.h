// Sets up shaders/density/tone.glsl, with only the parts that a tone uses.
#ifndef LAYER_DENSITY_TONE_H
#define LAYER_DENSITY_TONE_H

#include "flame/tone.h"
#include "gpu/program.h"
#include "gpu/readback.h"

// What a tile's pixels are made from.
typedef struct {
    const Target *light; // exposed, blurred and filtered
    int margin;          // its texels around the tile
    Tile tile;
    int width, height; // of the picture
    int downscale;     // the picture's pixels to the side of a texel
} ToneInput;

// Makes current a program that includes tone.glsl; 0 on failure. `levels` starts from {0}, and
// holds the colour curves.
GLuint density_tone_use(Gpu *gpu, const Tone *tone, const ToneInput *input, Target *levels,
                        ProgramParams params, Error *error);

#endif
