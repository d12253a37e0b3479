// A similarity adds the same to every place, and whole turns change nothing. So the places that its
// powers give form a lattice, in which the few points near any place are found directly.
#ifndef FIELD_NEAR_IDENTITY_LATTICE_H
#define FIELD_NEAR_IDENTITY_LATTICE_H

#include "field/near_identity/polar.h"

typedef struct {
    Point step;       // what the similarity adds to a place; x is negative
    Point sides[2];   // of a cell: as short and as square as can be, the shorter first
    double powers[2]; // of the similarity, that each side stands for; the first is positive
    double lengths[2];
    double height;  // between rows, which run along the first side
    double slant;   // how far each row is shifted from the last, in first sides
    Affine to_cell; // from a place to multiples of the sides
} Lattice;

Lattice lattice_of_step(Point step);

// The lattice of a power of the similarity. It leaves out what it can without making gaps much
// wider than `gap`, or than they were.
Lattice lattice_thin(const Lattice *lattice, double gap);

static inline Point lattice_place(const Lattice *lattice, Point cell) {
    return (Point){cell.x * lattice->sides[0].x + cell.y * lattice->sides[1].x,
                   cell.x * lattice->sides[0].y + cell.y * lattice->sides[1].y};
}

// The lowest column of a row whose power is not negative.
static inline double lattice_first_column(const Lattice *lattice, double row) {
    return -whole_below(row * lattice->powers[1] / lattice->powers[0]);
}

// How far a place is from the nearest point of a power that is not negative, and from the nearest
// of a negative one. Beyond `limit` either may be given as too far.
typedef struct {
    double present, missing;
} LatticeGaps;

LatticeGaps lattice_gaps(const Lattice *lattice, Point place, double limit);

#endif
