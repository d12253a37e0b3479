#include "field/cascade/plan/presets.h"

#include "field/address.h"
#include "field/cascade/plan/tuning.h"

// In place of the normal quality: a border between two levels or two addresses, or light on a
// slope, shows the least error in smooth regions.
enum { QUALITY_EDGES = QUALITY_BEST + 1 };

// clang-format off
static const QualityPreset CENTERS[] = {
    //                  inner outer variation texel hops overlap sheared taps
    [QUALITY_DRAFT]  = {260,  32,   1.6,      1.5,  1,   2,      false,   0},
    [QUALITY_NORMAL] = {200,  64,   1.2,      1.4,  2,   12,     false,   0},
    [QUALITY_EDGES]  = {400,  192,  0.8,      1.4,  2,   12,     false,   0},
    [QUALITY_BEST]   = {520,  256,  0.8,      0.4,  5,   24,     false,   0}};

// Here a texel is measured in footprints, and the best quality's window is twice as fine.
static const QualityPreset PREFILTERED[] = {
    [QUALITY_DRAFT]  = {130,  32,   1.6,      1.0,  0,   2,      false,   0},
    [QUALITY_NORMAL] = {130,  64,   1.2,      0.75, 0,   12,     false,   0},
    [QUALITY_EDGES]  = {260,  192,  0.8,      0.75, 0,   12,     false,   0},
    [QUALITY_BEST]   = {130,  128,  0.8,      0.75, 0,   24,     false,   0}};

// Under shear a long word is a needle, which mipmaps filter poorly. Finer pages keep words short.
static const QualityPreset SHEARED[] = {
    [QUALITY_DRAFT]  = {200,  32,   2.4,      1.1,  0,   2,      true,    1},
    [QUALITY_NORMAL] = {200,  64,   2.4,      0.8,  0,   12,     true,    3},
    [QUALITY_EDGES]  = {330,  192,  0.8,      0.75, 0,   12,     true,    3},
    [QUALITY_BEST]   = {200,  128,  1.6,      0.6,  0,   24,     true,    3}};

// Where words are not united. An address goes with one word, so for an index they cannot be.
static const QualityPreset SHEARED_PLAIN[] = {
    [QUALITY_DRAFT]  = {260,  32,   1.6,      1.0,  0,   2,      true,    0},
    [QUALITY_NORMAL] = {260,  64,   1.2,      0.7,  0,   12,     true,    0},
    [QUALITY_EDGES]  = {400,  192,  0.8,      0.7,  0,   12,     true,    0},
    [QUALITY_BEST]   = {400,  128,  0.8,      0.6,  0,   24,     true,    0}};
// clang-format on

static bool shears(const System *system) {
    for (int i = 0; i < system->map_count; i++) {
        const Affine m = system->maps[i].affine;
        if (pow(affine_stretch(m), 2) > SHEAR_MIN * fabs(affine_determinant(m)))
            return true;
    }
    return false;
}

// The width, in pixels, of the thinnest detail that the field has below its ceiling.
static double finest_detail(const FieldRequest *request) {
    const Fractal *fractal = request->fractal;
    const System *system = &fractal->geometry.system;
    double least = 1;
    for (const Map *map = system->maps; map < system->maps + system->map_count; map++) {
        const double thinnest = fabs(affine_determinant(map->affine)) / affine_stretch(map->affine);
        least = fmin(least, pow(thinnest, fractal->ceiling / map->steps));
    }
    return least * fractal->disc.radius / affine_stretch(request->window.to_scene);
}

QualityPreset preset_of(const FieldRequest *request) {
    // A window of addresses is twice as fine as its picture. Its pages need not be, unless the
    // field has detail within a finished pixel, or slow words that cannot make up for them.
    const bool is_doubled = address_fits_blocks(request) && request->quality == QUALITY_NORMAL &&
                            finest_detail(request) >= 2 &&
                            request->fractal->contraction <= SLOW_RATIO;
    const bool has_edges =
        (request->fractal->field != FIELD_ESCAPE && !is_doubled) || request->shows_slopes;
    const int row =
        has_edges && request->quality == QUALITY_NORMAL ? QUALITY_EDGES : (int)request->quality;
    if (request->footprint == 0)
        return CENTERS[row];
    const QualityPreset *sheared =
        request->fractal->field == FIELD_INDEX || request->skips_uniting ? SHEARED_PLAIN : SHEARED;
    QualityPreset preset =
        (shears(&request->fractal->geometry.system) ? sheared : PREFILTERED)[row];
    // A thin strip of a picture needs pages as fine as a wide picture of its length does.
    const double aspect = (double)request->window.width / request->window.height;
    preset.inner = (int)(preset.inner * sqrt(fmax(fmax(aspect, 1 / aspect) / 2, 1)));
    preset.texel *= request->footprint * (is_doubled ? 2 : 1);
    return preset;
}
