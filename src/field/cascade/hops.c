#include "field/cascade/hops.h"

#include <stdlib.h>

#include "base/memory.h"

// As cascade.frag reads it: two texels a word. A word whose time is 0 is not taken.
enum { ROW_WORDS = 128, ROWS = HOPS_WORDS_MAX / ROW_WORDS };

typedef struct {
    float linear[4], shift[2]; // from one nest's units to the other's
    float time;
    float strip; // where it lands: 4096 times the strip's column, plus its row
} Hop;

static Hop hop_of(const Word *word, int from_group, const Atlas *atlas) {
    const Nest *from = &atlas->nests[from_group];
    // The choice holds at a texel's centre. The rest of the texel must land in the disc too.
    if (affine_stretch(word->back) * 2 * from->half / atlas->inner_side > 0.2)
        return (Hop){0};
    const Affine m =
        affine_compose(nest_from_disc(&atlas->nests[word->group]),
                       affine_compose(word->back, affine_invert(nest_from_disc(from))));
    const int column = word->group / atlas->strips_down, row = word->group % atlas->strips_down;
    return (Hop){{(float)m.a, (float)m.c, (float)m.b, (float)m.d},
                 {(float)m.e, (float)m.f},
                 (float)word->time,
                 (float)(column * 4096 + row)};
}

bool hops_upload(Target *table, Gpu *gpu, const Words *words, const Atlas *atlas, Error *error) {
    const int count = words->count < HOPS_WORDS_MAX ? (int)words->count : HOPS_WORDS_MAX;
    const int rows = (count + ROW_WORDS - 1) / ROW_WORDS;
    if (!target_reserve(gpu, table, GL_RGBA32F, 2 * ROW_WORDS, ROWS, error))
        return false;
    Hop *hops = memory_alloc((size_t)rows * ROW_WORDS, sizeof *hops, error);
    if (!hops)
        return false;
    for (int i = 0; i < count; i++)
        hops[i] = hop_of(&words->items[i], words->items[i].first_group, atlas);
    target_upload_part(table, 0, 0, 2 * ROW_WORDS, rows, GL_RGBA, GL_FLOAT, hops);
    free(hops);
    return true;
}
