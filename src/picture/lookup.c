#include "picture/lookup.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "picture/palette.h"

// A stock palette stays the same through a film, so its name is not in the key.
static void key_append(Buffer *key, const LookupParams *params, double end) {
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

// The scales are multiples of 255, so that an 8-bit colour is held exactly.
static uint32_t color_pack(Color color) {
    return (uint32_t)lrintf(color.red * 2040) | (uint32_t)lrintf(color.green * 2040) << 11 |
           (uint32_t)lrintf(color.blue * 1020) << 22;
}

static bool upload(Lookup *lookup, Gpu *gpu, const Color *colors, bool packed, Error *error) {
    if (!target_reserve(gpu, &lookup->table, packed ? GL_R32UI : GL_RGBA32F, LOOKUP_SIDE,
                        LOOKUP_SIDE, error))
        return false;
    if (!packed) {
        target_upload(&lookup->table, GL_RGBA, GL_FLOAT, colors);
        return true;
    }
    uint32_t words[LOOKUP_SIZE];
    for (int i = 0; i < LOOKUP_SIZE; i++)
        words[i] = color_pack(colors[i]);
    target_upload(&lookup->table, GL_RED_INTEGER, GL_UNSIGNED_INT, words);
    return true;
}

static bool remake(Lookup *lookup, Gpu *gpu, const LookupParams *params, double end, Error *error) {
    Color *colors = memory_alloc(LOOKUP_SIZE, sizeof *colors, error);
    bool ok = colors && palette_sample(params->palette, end, colors, LOOKUP_SIZE, error);
    lookup->brightest = (Color){0, 0, 0, 1};
    for (int i = 0; ok && i < LOOKUP_SIZE; i++) {
        if (params->backdrop.alpha >= 1)
            colors[i] = laid_over(colors[i], params->backdrop);
        if (brightness(colors[i]) > brightness(lookup->brightest))
            lookup->brightest = colors[i];
    }
    ok = ok && upload(lookup, gpu, colors, params->packed, error);
    free(colors);
    return ok;
}

bool lookup_update(Lookup *lookup, Gpu *gpu, const LookupParams *params, Error *error) {
    // The classic palette's end moves with the depth; rounding it up lets one table serve a film.
    const double end = ceil(params->classic_end * 2) / 2;
    lookup->reach = params->classic_end / end;
    Buffer key = {0};
    key_append(&key, params, end);
    const bool ok =
        buffer_check(&key, error) &&
        ((key.length == lookup->key.length && !memcmp(key.data, lookup->key.data, key.length)) ||
         remake(lookup, gpu, params, end, error));
    lookup_forget(lookup);
    if (ok)
        lookup->key = key;
    else
        buffer_release(&key);
    return ok;
}

void lookup_forget(Lookup *lookup) {
    buffer_release(&lookup->key);
}

void lookup_release(Lookup *lookup) {
    lookup_forget(lookup);
    target_release(&lookup->table);
}
