// The table of words by which cascade.frag hops from one place in the atlas to another.
#ifndef FIELD_CASCADE_HOPS_H
#define FIELD_CASCADE_HOPS_H

#include "field/cascade/atlas.h"
#include "field/cascade/plan/words.h"

// A texel of the atlas chooses among so many words. The table has two texels for each, in rows.
#define HOPS_WORDS_MAX 8192
#define HOPS_ROW_WORDS 128
// A word names the strip where it lands by its column, shifted by so many bits, plus its row.
#define HOPS_STRIP_BITS 12

// `words` are those that the pages are drawn with.
bool hops_upload(Target *table, Gpu *gpu, const Words *words, const Atlas *atlas, Error *error);

#endif
