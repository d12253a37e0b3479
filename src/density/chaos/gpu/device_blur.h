// Blurs a density that was exposed on the GPU, as pyramid.h does on the CPU.
#ifndef CHAOS_GPU_DEVICE_BLUR_H
#define CHAOS_GPU_DEVICE_BLUR_H

#include "density/blur.h"
#include "gpu/target.h"

// Start from {0}.
typedef struct {
    Target halves[BLUR_HALVINGS_MAX], spread[BLUR_HALVINGS_MAX + 1];
} DeviceBlur;

// The result lasts until the next call, and may be `exposed` itself; NULL on failure.
const Target *device_blur_apply(DeviceBlur *blur, Gpu *gpu, const BlurLaw *law,
                                const Target *exposed, Error *error);

void device_blur_release(DeviceBlur *blur);

#endif
