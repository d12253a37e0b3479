// A relief seen in perspective, as in Plate IV of Hepting and Hart's escape-buffer paper.
#ifndef PICTURE_LANDSCAPE_H
#define PICTURE_LANDSCAPE_H

#include "picture/shading.h"

// A map of the ground around the view. Start from {0}.
typedef struct {
    Target colors, heights;
    Target peaks; // the greatest height in each cell of the map
    double span;  // the side of the map, in view widths
} Landscape;

// Draws the map for `state`.
bool landscape_draw_map(Landscape *landscape, Gpu *gpu, Field *field, Shading *shading,
                        const PictureParams *params, const FrameState *state, Error *error);

// Gives the map and the camera to the current program, made from landscape.frag.
void landscape_set(const Landscape *landscape, GLuint program, int first_unit,
                   const Relief *relief);

void landscape_release(Landscape *landscape);

#endif
