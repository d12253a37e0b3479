// Devices, and a headless OpenGL ES 3 context on one of them.
#ifndef GPU_GPU_H
#define GPU_GPU_H

#include <GLES3/gl3.h>

#include "base/buffer.h"
#include "gpu/context.h"

// What a real GPU would feel, since the context was made.
typedef struct {
    long compiles, allocations, draws;
    long stalls; // reads that wait for the work just before them
} GpuCounts;

// Adds `more`, or with a `sign` of -1 takes it away.
void gpu_counts_add(GpuCounts *sum, const GpuCounts *more, int sign);

typedef struct {
    Buffer key; // all that the program was made from
    unsigned name;
} CachedProgram;

// Current on the thread that made it, which makes every call into gpu/, field/ and picture/.
typedef struct {
    EglContext context;
    GpuCounts counts;
    CachedProgram *programs; // the one used last is first
    size_t program_count, program_capacity;
} Gpu;

// Fills `devices`, in the order that numbers them from 0, and returns how many; -1 on failure.
int gpu_list(GpuDevice devices[GPU_DEVICES_MAX], Error *error);

// `choice` is a number, "gpu", "software", or NULL for the first GPU, else software.
// ESCAPEMENT_GPU_LIMITS makes the device seem poorer, for tests and faulty drivers. It is a list
// of texture-size=N, storage-size=N, no-float-filter, no-float-blend, no-fetch, no-compute,
// atomics and coarse-weights.
Gpu *gpu_create(const char *choice, Error *error);
void gpu_destroy(Gpu *gpu);

static inline const GpuDevice *gpu_device(const Gpu *gpu) {
    return &gpu->context.device;
}

// Fails if any GL call has since the last check, or the context is lost. `doing` names the work.
bool gpu_check(Gpu *gpu, const char *doing, Error *error);

// Waits for a fence, and then checks likewise.
bool gpu_await(Gpu *gpu, GLsync fence, const char *doing, Error *error);

#endif
