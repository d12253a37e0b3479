// The table of words by which cascade.frag hops from one place in the atlas to another.
#ifndef FIELD_CASCADE_HOPS_H
#define FIELD_CASCADE_HOPS_H

#include "field/cascade/atlas.h"
#include "field/cascade/words.h"

// The most words that a texel of the atlas can choose among.
enum { HOPS_WORDS_MAX = 8192 };

// `words` are those that the pages are drawn with.
bool hops_upload(Target *table, Gpu *gpu, const Words *words, const Atlas *atlas, Error *error);

#endif
