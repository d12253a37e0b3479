// Where a landscape's camera and light are, and what part of the map can be seen. Lengths are in
// sides of the map. As in its textures, y runs down it.
#ifndef LAYER_LANDSCAPE_VIEW_H
#define LAYER_LANDSCAPE_VIEW_H

#include "layer/field/shading.h"
#include "layer/landscape/wedge.h"

typedef struct {
    int side;    // of the map, in texels
    double span; // and in view widths
    double top;  // the greatest height

    double eye[3]; // from the ground at the map's centre
    double distance;
    double forward[3], right[3], up[3]; // of length 1
    double lens;                        // the picture's width, at a distance of 1
    double pixel, spread;               // likewise: that of a pixel, and the radius of a beam
    Point half;                         // of all tiles with their margins, in the picture's widths

    Point to_light;   // of length 1
    double rise, run; // the sine and cosine of the light's elevation
} LandView;

LandView land_view_of(const Gpu *gpu, const LayerParams *params, const Relief *relief);

// What lies under the rays while they are within `slack` of the land's disc and of its heights.
Wedge land_view_wedge(const LandView *view, double slack);

// Sets the uniforms of land.glsl. `to_view` is from the target's pixels: see shading_to_view().
void land_view_set(const LandView *view, GLuint program, Affine to_view);

#endif
