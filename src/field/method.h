// What a way of computing fields provides. field.c holds the table of them.
#ifndef FIELD_METHOD_H
#define FIELD_METHOD_H

#include <stddef.h>

#include "field/field.h"

typedef struct {
    // Refuses what the method cannot draw or would not finish; may be NULL.
    bool (*check)(const FieldRequest *request, Error *error);

    // Its state starts as `state_size` zero bytes, and lasts from frame to frame.
    size_t state_size;
    void (*release)(void *state);

    // The work that all samples of a request share: first on the CPU, with no GL call, and then
    // on the GPU. Either may be NULL.
    bool (*plan)(void *state, const GpuDevice *device, const FieldRequest *request, Error *error);
    bool (*prepare)(void *state, Gpu *gpu, const FieldRequest *request, Error *error);

    // Fills `target`, which has the window's size. See field_resample() for `shift` and `mask`.
    // A levels field is drawn as the escape field, and rounded afterwards.
    bool (*draw)(void *state, Gpu *gpu, const FieldRequest *request, Point shift,
                 const Target *mask, const Target *target, Error *error);

    bool draws_blocks; // whether it can fill a target of blocks: see field_render()
} Method;

extern const Method method_cascade, method_buffer, method_tree, method_grid, method_regions,
    method_inplace;

// For Julia sets: on the GPU, and in doubles.
extern const Method method_julia, method_julia_tree;

// For distance fields: the forward buffer, and the search that is its reference.
extern const Method method_distance, method_distance_tree;

#endif
