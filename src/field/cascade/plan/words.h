// Compositions of inverse maps, as a tree that grows where it is needed.
#ifndef FIELD_CASCADE_PLAN_WORDS_H
#define FIELD_CASCADE_PLAN_WORDS_H

#include "field/inverse.h"
#include "field/lanes.h"

typedef struct {
    Affine back;        // from the coordinates being planned, through the word, to the disc
    Floats linear;      // its a, b, c and d
    long double x, y;   // the translation of `back`, with the digits that a deep zoom needs
    double least_gain;  // the least that `back` magnifies in any direction
    double most_gain;   // and the most
    double gain;        // what it magnifies by, as the square root of areas
    double time;        // the steps of its maps
    double steps;       // of its last map
    float address;      // for an index field: its labels so far
    float digit;        // and how many addresses begin with them
    int group;          // whose field it goes on to read
    int first_group;    // the one that it starts from
    int parent;         // -1 for a root
    int slower_sibling; // a sibling whose last map is slower and counts no less; or 0
    int children;       // the first of one child for each member of `group`; 0 until they are made
} Word;

// Start from {0}.
typedef struct {
    const Inverse *inverse;
    Word *items;
    size_t count, capacity;
} Words;

// Forgets all words, and makes word `group` the empty word of each group, on the disc itself.
bool words_start_groups(Words *words, const Inverse *inverse, Error *error);

// Forgets all words, and makes word 0 the empty word of the shown group, on a window's pixels.
bool words_start_window(Words *words, const Inverse *inverse, const Window *window, Error *error);

// Makes a word's children, if it has none yet. This moves `items`.
bool words_grow(Words *words, int word, Error *error);

void words_release(Words *words);

#endif
