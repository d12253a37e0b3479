#include "field/cascade/hops.h"

#include "base/memory.h"

// As cascade.frag reads it. A word whose time is 0 is not taken.
typedef struct {
    float linear[4], shift[2]; // from one clipmap's units to the other's
    float time;
    float strip;
} HopEntry;

static HopEntry hop_of(const Word *word, int from_group, const Atlas *atlas) {
    const Clipmap *from = &atlas->clipmaps[from_group];
    // The choice holds at a texel's centre. The rest of the texel must land in the disc too.
    if (affine_stretch(word->back) * 2 * from->half / atlas->inner_side > HOP_TEXEL_MAX)
        return (HopEntry){0};
    const Affine m =
        affine_compose(clipmap_from_disc(&atlas->clipmaps[word->group]),
                       affine_compose(word->back, affine_invert(clipmap_from_disc(from))));
    const int column = word->group / atlas->strips_down, row = word->group % atlas->strips_down;
    return (HopEntry){{(float)m.a, (float)m.c, (float)m.b, (float)m.d},
                      {(float)m.e, (float)m.f},
                      (float)word->time,
                      (float)((column << HOPS_STRIP_BITS) + row)};
}

bool hops_upload(Target *table, Gpu *gpu, const Words *words, const Atlas *atlas, Error *error) {
    const int count = words->count < HOPS_WORDS_MAX ? (int)words->count : HOPS_WORDS_MAX;
    const int rows = (count + HOPS_ROW_WORDS - 1) / HOPS_ROW_WORDS;
    if (!target_reserve(gpu, table, GL_RGBA32F, 2 * HOPS_ROW_WORDS, HOPS_WORDS_MAX / HOPS_ROW_WORDS,
                        error))
        return false;
    HopEntry *hops = memory_alloc((size_t)rows * HOPS_ROW_WORDS, sizeof *hops, error);
    if (!hops)
        return false;
    for (int i = 0; i < count; i++)
        hops[i] = hop_of(&words->items[i], words->items[i].first_group, atlas);
    target_upload_part(table, 0, 0, 2 * HOPS_ROW_WORDS, rows, GL_RGBA, GL_FLOAT, hops);
    free(hops);
    return true;
}
