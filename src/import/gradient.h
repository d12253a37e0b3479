// A run of colours, and the files of other programs that hold one.
#ifndef IMPORT_GRADIENT_H
#define IMPORT_GRADIENT_H

#include "base/color.h"
#include "base/error.h"

// Evenly spaced colours. Release `colors` with free().
typedef struct {
    int count;
    Color *colors;
    bool stepped; // each fills 1 / count of the run; otherwise they span it, blended linearly
} Gradient;

// Each takes text from text_read(); `name` is for messages.
bool gradient_parse_map(const char *text, const char *name, Gradient *gradient, Error *error);
bool gradient_parse_ggr(const char *text, const char *name, Gradient *gradient, Error *error);

#endif
