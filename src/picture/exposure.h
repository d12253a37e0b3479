// A tile of the picture in linear light: the mean of samples across its pixels and its shutter.
#ifndef PICTURE_EXPOSURE_H
#define PICTURE_EXPOSURE_H

#include "picture/landscape.h"
#include "picture/readback.h"
#include "picture/shading.h"

// Start from {0}, and then give it the three things that it borrows.
typedef struct {
    Gpu *gpu;
    Field *field;
    Shading *shading;
    PictureParams params;
    FrameState state; // the instant last sampled
    Target means[2];  // read and written by turns, since not every device can blend floats
    Target masks[2];  // which squares of FIELD_TILE pixels are rough, and which are noisy too
    Landscape landscape;
    double surveyed; // the instant that `landscape` holds, or NaN
    int instants;    // across the shutter
    int cells;       // to the side of a rough pixel; 0 for no antialiasing
    int coarseness;  // picture pixels to the side of one of its own
    int margin;      // its own pixels around the tile
    bool is_direct;  // whether one look at the field is all that a pixel needs
} Exposure;

// Turns to a scene. A fault in the scene's shader shows here.
bool exposure_configure(Exposure *exposure, const PictureParams *params, Error *error);
void exposure_release(Exposure *exposure);

// Draws the field of a tile and its margin, at the middle of the shutter.
bool exposure_field(Exposure *exposure, int frame, Tile tile, Subject *subject, Error *error);

// Draws a tile and its margin, with premultiplied alpha; NULL on failure.
const Target *exposure_take(Exposure *exposure, int frame, Tile tile, Error *error);

#endif
