// Rectangles drawn as instances. Each is a run of vec4 attributes, of which the first is its left,
// top, right and bottom in pixels.
#ifndef GPU_INSTANCES_H
#define GPU_INSTANCES_H

#include <GLES3/gl3.h>

#include "gpu/gpu.h"

// Start from {0}.
typedef struct {
    float *items;
    size_t count, capacity;
    size_t offset; // in the buffer, once sent
} InstanceList;

// Start from {0}, and set `attributes`.
typedef struct {
    int attributes;
    size_t room; // bytes to keep for lists that grow, which cost time at the start; 0 for many
    GLuint vertex_array, buffer;
    size_t size, used;
} InstanceBuffer;

// Sends lists to the GPU. Each can then be drawn any number of times, until the next call.
bool instances_send(InstanceBuffer *buffer, Gpu *gpu, InstanceList *lists, int count, Error *error);

// Runs the current program on four vertices of each, in draws short enough for a watchdog.
void instances_draw(const InstanceBuffer *buffer, Gpu *gpu, const InstanceList *list);

void instances_release(InstanceBuffer *buffer);

#endif
