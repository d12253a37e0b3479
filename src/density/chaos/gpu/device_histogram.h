// A histogram in a GPU's memory, which compute shaders fill by atomic additions.
#ifndef DENSITY_CHAOS_GPU_DEVICE_HISTOGRAM_H
#define DENSITY_CHAOS_GPU_DEVICE_HISTOGRAM_H

#include "density/exposure.h"
#include "density/request.h"

// Rows of pixels in one buffer. A shader is promised only 128 MiB, and a 4k flame needs more.
typedef struct {
    GLuint buffer;
    size_t capacity;
} HistogramBand;

enum { HISTOGRAM_BANDS_MAX = 64 };

// Start from {0}.
typedef struct {
    HistogramBand bands[HISTOGRAM_BANDS_MAX];
    int width, height, supersample, band_rows;
    Target palette;
    int steps; // that have been added
} DeviceHistogram;

// Whether the device is quick at this, and has room.
bool device_histogram_suits(const GpuDevice *device, const DensityRequest *request);

// Empties it.
bool device_histogram_reset(DeviceHistogram *histogram, Gpu *gpu, const DensityRequest *request,
                            Error *error);

bool device_histogram_set_palette(DeviceHistogram *histogram, Gpu *gpu,
                                  const DensityRequest *request, Error *error);

// The points are as chaos.frag writes them.
bool device_histogram_add(DeviceHistogram *histogram, Gpu *gpu, const Target *points, Error *error);

// As exposure_apply(), short of the blur.
bool device_histogram_expose(const DeviceHistogram *histogram, Gpu *gpu, const Exposure *exposure,
                             Tile part, const Target *target, Error *error);

void device_histogram_release(DeviceHistogram *histogram);

#endif
