// Counts the chaos game's points into cells. A GPU does that itself. A software rasteriser would
// spend longer on one atomic addition than on all the rest, so there the CPU counts one step's
// points while the next is drawn.
#ifndef DENSITY_CHAOS_TALLY_H
#define DENSITY_CHAOS_TALLY_H

#include "density/chaos/counts.h"
#include "density/chaos/device_histogram.h"

// Start from {0}.
typedef struct {
    Gpu *gpu;
    bool is_on_device;
    DeviceHistogram device;
    SampleCounts counts;
    uint8_t colors[DENSITY_COLORS][4];
    ChaosPoint *points;
    size_t capacity;

} ChaosTally;

// Empties the histogram.
bool tally_begin(ChaosTally *tally, Gpu *gpu, const DensityRequest *request, Error *error);

void tally_set_palette(ChaosTally *tally, const Color *palette);

// Counts the points of a step that has ended. Later steps need not have ended.
bool tally_add(ChaosTally *tally, const Target *points, Error *error);

// Completes the histogram.
void tally_end(ChaosTally *tally);

// As exposure_apply().
bool tally_expose(const ChaosTally *tally, const Exposure *exposure, Tile part,
                  const Target *target, Error *error);

void tally_release(ChaosTally *tally);

#endif
