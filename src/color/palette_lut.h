// A palette as a table on the GPU.
#ifndef COLOR_PALETTE_LUT_H
#define COLOR_PALETTE_LUT_H

#include <stdint.h>

#include "base/buffer.h"
#include "gpu/target.h"
#include "scene/look.h"

// The table is a square of this side, read row by row, so that it fits any device.
enum { PALETTE_LUT_SIDE = 128, PALETTE_LUT_SIZE = PALETTE_LUT_SIDE * PALETTE_LUT_SIDE };

typedef struct {
    const PaletteChoice *palette;
    double classic_end; // see palette_sample()
    bool packed;        // 11, 11 and 10 bits in one integer, with no alpha; otherwise four floats
    Color backdrop;     // if it is opaque, colours that are not are laid over it
} PaletteLutParams;

// Start from {0}.
typedef struct {
    Target table;
    Color *colors;   // its entries
    long serial;     // counts how often they have changed
    double reach;    // the share of the table that the palette fills
    Color brightest; // of the palette's colours
    Buffer key;      // all that the table was made from
} PaletteLut;

// Remakes the table only if it would differ.
bool palette_lut_update(PaletteLut *lut, Gpu *gpu, const PaletteLutParams *params, Error *error);

// The colour at a place from 0 to 1.
Color palette_lut_color(const PaletteLut *lut, double place);

// An entry of a packed table. The scales are multiples of 255, so that an 8-bit colour is held
// exactly. Adding `large` rounds as lrintf() does, but can be done for several colours at once.
static inline uint32_t palette_lut_pack(Color color) {
    const float large = 0x1.8p23F;
    const float red = color.red * 2040 + large, green = color.green * 2040 + large,
                blue = color.blue * 1020 + large;
    return (uint32_t)(int)(red - large) | (uint32_t)(int)(green - large) << 11 |
           (uint32_t)(int)(blue - large) << 22;
}

// Loads `height` rows of a table: packed entries if its format is GL_R32UI, or else Colors.
void palette_lut_upload(const Target *texture, const void *entries, int height);

// To be called before a palette of another scene.
void palette_lut_forget(PaletteLut *lut);

void palette_lut_release(PaletteLut *lut);

#endif
