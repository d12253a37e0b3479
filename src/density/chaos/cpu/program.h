// One instant of a flame, in the form that a step of the chaos game reads: floats, in flam3's
// plane.
#ifndef DENSITY_CHAOS_CPU_PROGRAM_H
#define DENSITY_CHAOS_CPU_PROGRAM_H

#include <stdint.h>

#include "density/request.h"

// A variation. One before or after the sum leaves `kept` of the point, plus `share` of its result.
typedef struct {
    int kind;
    float weight, kept, share;
    float arguments[VARIATION_PARAMS_MAX];
} VariationCall;

typedef struct {
    float affine[6], post[6]; // a, b, c, d, e, f
    Slice calls[3];           // by VariationStage
    float linear;             // the weight of that variation, which is not among the calls
    bool is_affine;           // there are no calls, and `post` is the whole map
    float color_kept, color_added;
    float tint_kept, tint_added[4];
    float visibility; // or for a final, its chance
} XformProgram;

// Start from {0}. Its memory serves one instant after another.
typedef struct {
    XformProgram *xforms; // `count`, and then the finals
    int count, final_count;
    VariationCall *calls;
    float *chances; // a row of running totals to 1; under xaos, then one more for each xform
    size_t xform_capacity, call_capacity, chance_capacity;
    bool has_xaos, has_tints;
    bool has_alpha;                    // whether some of the palette is plotted only by chance
    uint8_t colors[DENSITY_COLORS][4]; // straight RGBA
    float dither;                      // 1 to blend neighbouring entries by chance, or 0
    float to_pixels[6];
} ChaosProgram;

// The flame must have an xform with a weight.
bool chaos_program_make(ChaosProgram *program, const DensityRequest *request, Error *error);
void chaos_program_release(ChaosProgram *program);

#endif
