// A palette as a table on the GPU.
#ifndef PICTURE_LOOKUP_H
#define PICTURE_LOOKUP_H

#include "base/buffer.h"
#include "gpu/target.h"
#include "scene/look.h"

// The table is a square of this side, read row by row, so that it fits any device.
enum { LOOKUP_SIDE = 128, LOOKUP_SIZE = LOOKUP_SIDE * LOOKUP_SIDE };

typedef struct {
    const PaletteChoice *palette;
    double classic_end; // see palette_sample()
    bool packed;        // 11, 11 and 10 bits in one integer, with no alpha; otherwise four floats
    Color backdrop;     // if it is opaque, colours that are not are laid over it
} LookupParams;

// Start from {0}.
typedef struct {
    Target table;
    double reach;    // the share of the table that the palette fills
    Color brightest; // of the palette's colours
    Buffer key;      // all that the table was made from
} Lookup;

// Remakes the table only if it would differ.
bool lookup_update(Lookup *lookup, Gpu *gpu, const LookupParams *params, Error *error);

// To be called before a palette of another scene.
void lookup_forget(Lookup *lookup);

void lookup_release(Lookup *lookup);

#endif
