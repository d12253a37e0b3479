// A run of colours, and the files of other programs that hold one.
#ifndef IMPORT_GRADIENT_H
#define IMPORT_GRADIENT_H

#include "base/buffer.h"
#include "base/color.h"

// Evenly spaced colours. Release `colors` with free().
typedef struct {
    int count;
    Color *colors;
    bool stepped; // each fills 1 / count of the run; otherwise they span it, blended linearly
} Gradient;

// At a place from 0 to 1.
static inline Color gradient_color(const Gradient *gradient, double place) {
    const int last = gradient->count - 1;
    if (gradient->stepped || last == 0)
        return gradient->colors[(int)fmin(place * gradient->count, last)];
    const int at = (int)fmin(place * last, last - 1);
    return color_mix(gradient->colors[at], gradient->colors[at + 1], (float)(place * last - at));
}

// Each takes text from text_read(); `name` is for messages.
bool gradient_parse_map(const char *text, const char *name, Gradient *gradient, Error *error);
bool gradient_parse_ggr(const char *text, const char *name, Gradient *gradient, Error *error);

// Finds a palette in the text of flam3's palettes.xml, and appends it as the text of a .map file.
bool gradient_extract_flam3(const char *text, int number, Buffer *map);

#endif
