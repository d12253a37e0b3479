// Draws the frames of one loaded scene after another, as drafts and at the chosen quality.
#ifndef PREVIEW_PAINTER_H
#define PREVIEW_PAINTER_H

#include "preview/loader.h"

typedef struct {
    Picture *picture;
    long serial; // of the scene that it is set up for
} ConfiguredPicture;

// Start from {.device = ...}. One thread makes all calls.
typedef struct {
    const char *device; // as gpu_create() takes it
    Gpu *gpu;
    ConfiguredPicture draft, chosen; // apart, so that neither resizes the other's textures
    Image image;                     // the frame that was drawn last
} Painter;

// A fault in the scene's shader shows here.
bool painter_prepare(Painter *painter, const LoadedScene *loaded, bool is_draft, Error *error);

bool painter_draw(Painter *painter, const LoadedScene *loaded, bool is_draft, int frame,
                  Error *error);

// It may be used again afterwards.
void painter_release(Painter *painter);

#endif
