// A prefiltered pixel is one float: the field's mean over it, with its standard deviation, or
// spread, coded in the lowest bits. So the greatest of two such floats is that of the greater mean.
// Code 0 stands for less than one unit, and each next one for a quarter of an octave more.
#ifndef FIELD_SPREAD_H
#define FIELD_SPREAD_H

#include <stdint.h>
#include <string.h>

#define SPREAD_CODE_MAX 31

// As spread.glsl does it. `spread` is in units of FieldRequest.spread_unit.
static inline float spread_pack(float mean, float spread) {
    int32_t bits, code;
    memcpy(&bits, &mean, sizeof bits);
    memcpy(&code, &spread, sizeof code);
    code = (code >> 21) - (127 << 2) + 1;
    code = code < 0 ? 0 : code < SPREAD_CODE_MAX ? code : SPREAD_CODE_MAX;
    bits = ((bits + SPREAD_CODE_MAX) & ~SPREAD_CODE_MAX) | code;
    memcpy(&mean, &bits, sizeof mean);
    return mean;
}

#endif
