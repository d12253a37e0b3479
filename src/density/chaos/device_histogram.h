// A histogram in a GPU's memory, which compute shaders fill by atomic additions.
#ifndef DENSITY_CHAOS_DEVICE_HISTOGRAM_H
#define DENSITY_CHAOS_DEVICE_HISTOGRAM_H

#include "density/exposure.h"
#include "gpu/readback.h"

// Start from {0}.
typedef struct {
    GLuint buffer;
    size_t capacity;
    int width, supersample;
    Target palette;
} DeviceHistogram;

// Whether the device is quick at this, and has room.
bool device_histogram_suits(const GpuDevice *device, int width, int height, int supersample);

// Empties it. The size is in pixels.
bool device_histogram_reset(DeviceHistogram *histogram, Gpu *gpu, int width, int height,
                            int supersample, Error *error);

// `colors` are DENSITY_COLORS times four bytes. The points are as chaos.frag writes them.
bool device_histogram_add(DeviceHistogram *histogram, Gpu *gpu, const Target *points,
                          const uint8_t *colors, Error *error);

// As exposure_apply().
bool device_histogram_expose(const DeviceHistogram *histogram, Gpu *gpu, const Exposure *exposure,
                             Tile part, const Target *target, Error *error);

void device_histogram_release(DeviceHistogram *histogram);

#endif
