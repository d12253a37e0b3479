#include "field/cascade/presets.h"

// In place of the normal quality: a border between two levels or two addresses, or light on a
// slope, shows the least error in smooth regions.
enum { QUALITY_EDGES = QUALITY_BEST + 1 };

// clang-format off
static const QualityPreset CENTERS[] = {
    //                  inner outer variation texel hops overlap
    [QUALITY_DRAFT]  = {260,  32,   1.6,      1.5,  1,   2},
    [QUALITY_NORMAL] = {200,  64,   1.2,      1.4,  2,   12},
    [QUALITY_EDGES]  = {400,  192,  0.8,      1.4,  2,   12},
    [QUALITY_BEST]   = {520,  256,  0.8,      0.4,  5,   24}};

// Here a texel is measured in footprints, and the best quality's window is twice as fine.
static const QualityPreset PREFILTERED[] = {
    [QUALITY_DRAFT]  = {260,  32,   1.6,      1.0,  0,   2},
    [QUALITY_NORMAL] = {260,  64,   1.2,      0.6,  0,   12},
    [QUALITY_EDGES]  = {400,  192,  0.8,      0.6,  0,   12},
    [QUALITY_BEST]   = {260,  192,  0.8,      0.6,  0,   24}};
// clang-format on

QualityPreset preset_of(const FieldRequest *request) {
    const bool has_edges = request->fractal->field != FIELD_ESCAPE || request->shows_slopes;
    const int row =
        has_edges && request->quality == QUALITY_NORMAL ? QUALITY_EDGES : (int)request->quality;
    if (request->footprint == 0)
        return CENTERS[row];
    QualityPreset preset = PREFILTERED[row];
    preset.texel *= request->footprint;
    return preset;
}
