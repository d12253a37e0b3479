// The parts of an attractor that bear on distances within a rectangle of pixels.
#ifndef FIELD_DISTANCE_PIECE_H
#define FIELD_DISTANCE_PIECE_H

#include "field/distance/cloud.h"
#include "field/method.h"

// The image of one group's attractor under a composition of maps.
typedef struct {
    Affine to_pixels; // from the scene, to the window's pixels
    long double e, f; // its translation, with the digits that a deep zoom cancels
    int group;
    double gap;  // in pixels: none of it is nearer to the rectangle
    double cell; // in its group's own units: how close its points must be
} Piece;

// Start from {0}.
typedef struct {
    Piece *items;
    size_t count, capacity;
} Pieces;

typedef struct {
    const Clouds *clouds;
    Box rectangle;
    double cells; // a piece is split until it needs no more cells than this along a side
    size_t most;  // how many pieces there may be
    bool trims;   // whether to drop the least promising when there are more, or to stop
} SplitParams;

// Refuses an empty attractor, to which there is no distance, and pixels too small to compute with.
bool distance_check(const FieldRequest *request, Error *error);

// Appends the whole of the attractor that is shown, which must not be empty.
bool pieces_start(Pieces *pieces, const System *system, const Window *window, Error *error);

// Replaces `result` by the parts of `pieces` that may hold the nearest point to a pixel of the
// rectangle. `*finished` says whether all became small enough. Trimming needs the clouds grown
// a little, and leaves the most promising first.
bool pieces_split(const Pieces *pieces, const SplitParams *params, Pieces *result, bool *finished,
                  Error *error);

bool pieces_copy(Pieces *copy, const Pieces *pieces, Error *error);
void pieces_release(Pieces *pieces);

// The part of a piece that one of its group's maps makes, with `gap` and `cell` unset.
Piece piece_within(const Piece *outer, const Map *map);

// A lower bound on the distance from `rectangle` to the image of `box` under `m`.
double piece_gap(Box rectangle, Affine m, Box box);

#endif
