// Drawing pieces of an attractor on the GPU. Each is a stamp: a rectangle whose pixels look up the
// nearest point in a chart. Blending keeps the nearest of those as the pixel's seed.
#ifndef FIELD_DISTANCE_STAMPS_H
#define FIELD_DISTANCE_STAMPS_H

#include "field/distance/charts.h"
#include "field/distance/piece.h"
#include "gpu/instances.h"

// Start from {0}.
typedef struct {
    Charts charts;
    Border border; // the points that lie outside the window, solved
    InstanceList list;
    InstanceBuffer buffer;
    Target seeds; // in blocks of 2 by 2 pixels; see seed.glsl
    Point shift;  // of the samples that the seeds were found for
} Stamps;

typedef struct {
    Clouds *clouds; // probed
    Box window;
    const GpuDevice *device;
} StampParams;

// Leaves in `best` the cheapest way to cut the attractor that costs less than `*cost`, if any.
bool stamps_choose(Stamps *stamps, const StampParams *params, const Pieces *whole, Pieces *best,
                   double *cost, Error *error);

bool stamps_plan(Stamps *stamps, const StampParams *params, const Pieces *pieces, Error *error);
bool stamps_send(Stamps *stamps, Gpu *gpu, Error *error);

// Fills `seeds`. The device must be able to blend floats.
bool stamps_draw(Stamps *stamps, Gpu *gpu, Point shift, Error *error);

void stamps_release(Stamps *stamps);

#endif
