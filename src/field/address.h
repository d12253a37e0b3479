// In a target of blocks, a sample of an index field is one float, whose bits hold its time and
// below that its address. The greatest of several such floats is then that of the longest path, or
// among equals that of the lowest address. So blending can choose for four samples at once, where a
// depth test chooses for one. A float of 0 is time 0 and address 0.
#ifndef FIELD_ADDRESS_H
#define FIELD_ADDRESS_H

#include <stdint.h>
#include <string.h>

#include "field/inverse.h"

// The time is counted in ticks, so many to the ceiling. The base keeps every code a normal float.
#define ADDRESS_COUNT 1024
#define ADDRESS_TICKS 1048576
#define ADDRESS_BASE 536870912 // 2^29

// The defines that address.glsl needs.
#define ADDRESS_CONSTANTS                                                                          \
    SHADER_CONSTANT(ADDRESS_COUNT) SHADER_CONSTANT(ADDRESS_TICKS) SHADER_CONSTANT(ADDRESS_BASE)

// Whether an index field may be drawn in blocks. Each is the four samples of a finished pixel.
static inline bool address_fits_blocks(const FieldRequest *request) {
    return request->fractal->field == FIELD_INDEX && request->takes_blocks &&
           request->footprint > 0 && request->quality != QUALITY_DRAFT &&
           inverse_addresses(request->fractal) <= ADDRESS_COUNT;
}

// As address.glsl does it. `share` is the time, as a part of the ceiling.
static inline float address_pack(double address, double share) {
    const int32_t bits = ADDRESS_BASE + (int32_t)(share * ADDRESS_TICKS) * ADDRESS_COUNT +
                         (ADDRESS_COUNT - 1 - (int32_t)address);
    float sample;
    memcpy(&sample, &bits, sizeof sample);
    return sample;
}

#endif
