#include "color/palette_lut.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "color/palette.h"

// A stock palette stays the same through a film, so its name is not in the key.
static void key_append(Buffer *key, const PaletteLutParams *params, double end) {
    buffer_append(key, (const char *)&end, sizeof end);
    buffer_append(key, (const char *)&params->backdrop, sizeof params->backdrop);
    const Gradient *gradient = params->palette->gradient;
    const Color *colors = gradient ? gradient->colors : params->palette->colors;
    const int count = gradient ? gradient->count : params->palette->color_count;
    if (colors)
        buffer_append(key, (const char *)colors, (size_t)count * sizeof *colors);
}

static Color laid_over(Color top, Color under) {
    const float k = top.alpha;
    return (Color){k * top.red + (1 - k) * under.red, k * top.green + (1 - k) * under.green,
                   k * top.blue + (1 - k) * under.blue, 1};
}

// Favours a strong colour over a grey that is a little lighter.
static float brightness(Color color) {
    const float most = fmaxf(color.red, fmaxf(color.green, color.blue));
    const float least = fminf(color.red, fminf(color.green, color.blue));
    const float luma = 0.3F * color.red + 0.55F * color.green + 0.15F * color.blue;
    return (luma + 0.1F * (most - least)) * color.alpha;
}

void palette_lut_upload(const Target *texture, const void *entries, int height) {
    const bool packed = texture->format == GL_R32UI;
    target_upload_part(texture, 0, 0, texture->width, height, packed ? GL_RED_INTEGER : GL_RGBA,
                       packed ? GL_UNSIGNED_INT : GL_FLOAT, entries);
}

static bool remake(PaletteLut *lut, Gpu *gpu, const PaletteLutParams *params, double end,
                   Error *error) {
    if (!lut->colors)
        lut->colors = memory_alloc(PALETTE_LUT_SIZE, sizeof(Color), error);
    Color *colors = lut->colors;
    if (!colors || !palette_sample(params->palette, end, colors, PALETTE_LUT_SIZE, error) ||
        !target_reserve(gpu, &lut->table, params->packed ? GL_R32UI : GL_RGBA32F, PALETTE_LUT_SIDE,
                        PALETTE_LUT_SIDE, error))
        return false;
    uint32_t words[PALETTE_LUT_SIZE];
    lut->serial++;
    lut->brightest = (Color){0, 0, 0, 1};
    for (int i = 0; i < PALETTE_LUT_SIZE; i++) {
        if (params->backdrop.alpha >= 1)
            colors[i] = laid_over(colors[i], params->backdrop);
        if (brightness(colors[i]) > brightness(lut->brightest))
            lut->brightest = colors[i];
        words[i] = palette_lut_pack(colors[i]);
    }
    palette_lut_upload(&lut->table, params->packed ? (const void *)words : colors,
                       PALETTE_LUT_SIDE);
    return true;
}

Color palette_lut_color(const PaletteLut *lut, double place) {
    const double at = place * lut->reach * (PALETTE_LUT_SIZE - 1);
    const int before = (int)fmin(at, PALETTE_LUT_SIZE - 2);
    return color_mix(lut->colors[before], lut->colors[before + 1], (float)(at - before));
}

bool palette_lut_update(PaletteLut *lut, Gpu *gpu, const PaletteLutParams *params, Error *error) {
    // The classic palette's end moves with the depth; rounding it up lets one table serve a film.
    const double end = ceil(params->classic_end * 2) / 2;
    lut->reach = params->classic_end / end;
    Buffer key = {0};
    key_append(&key, params, end);
    const bool ok =
        buffer_check(&key, error) &&
        ((key.length == lut->key.length && !memcmp(key.data, lut->key.data, key.length)) ||
         remake(lut, gpu, params, end, error));
    palette_lut_forget(lut);
    if (ok)
        lut->key = key;
    else
        buffer_release(&key);
    return ok;
}

void palette_lut_forget(PaletteLut *lut) {
    buffer_release(&lut->key);
}

void palette_lut_release(PaletteLut *lut) {
    palette_lut_forget(lut);
    target_release(&lut->table);
    free(lut->colors);
}
