// Searches pixels one by one where no atlas could do: where detail finer than its texels shows.
#ifndef FIELD_CASCADE_FINISH_H
#define FIELD_CASCADE_FINISH_H

#include "field/cascade/descent.h"

// Start from {0}.
typedef struct {
    const Inverse *inverse;
    const Guide *guide;
    Affine locate;
    int width, height;
    Rect *tiles; // those in doubt; none if they are to be left as the GPU draws them
    size_t count, capacity;
    int narrowed; // how many of them lost words
    float *samples;
    size_t sample_capacity;
} Finish;

bool finish_start(Finish *finish, const Inverse *inverse, const Guide *guide, const Window *window,
                  Error *error);

// Takes note of each square of the screen's descent.
void finish_note(Finish *finish, const Outcome *outcome);

// Tries a few pixels, to learn whether a search is needed and can be afforded.
bool finish_decide(Finish *finish, Quality quality, const Detail *detail, Error *error);

// Writes over the tiles in doubt.
bool finish_draw(Finish *finish, Point shift, const Target *target, Error *error);

void finish_release(Finish *finish);

#endif
