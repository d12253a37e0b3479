// An equivalent system whose maps all contract, for one whose maps do so only in composition or
// on average. The same compositions serve several instances of a system, such as the frames of a
// film, so that what is drawn changes as smoothly as the maps do.
#ifndef IFS_REWRITE_H
#define IFS_REWRITE_H

#include "ifs/system.h"

// In a system made for a chaos game, a map this slow is one of ratio 1, rounded.
#define REWRITE_ROUNDED_ONE 0.995

enum { REWRITE_INSTANCES_MAX = 16 };

// A composition: `map`, and then the word `parent`.
typedef struct {
    int parent, map; // both -1 for the empty word
    int steps;       // its length, without the symmetries
    int index;       // among the new system's maps; or -1 if it only leads to longer words
    bool remnant;    // it stands for repeats that are too unlikely to be worth spelling out
} Spelling;

// Start from {0}.
typedef struct {
    System system; // the new graph; its maps are filled in for each instance
    Spelling *words;
    int word_count;
    double loss; // the chance, in the worst instance, that a word of the chaos game is left out
} Rewrite;

// Whether a map is a rotation or a mirror of finite order, allowing for rounded coefficients.
bool rewrite_is_symmetry(Affine map);

// The instances have one graph, and each contracts on average. Release the rewrite whether or not
// this succeeds.
bool rewrite_make(Rewrite *rewrite, const System *const *instances, int count, Error *error);
void rewrite_release(Rewrite *rewrite);

// Makes the new system for any instance with that graph, whether or not it was among those given.
// Release `result` whether or not this succeeds.
bool rewrite_apply(const Rewrite *rewrite, const System *instance, System *result, Error *error);

// The index of the map that stretches most among those that the methods cannot take; or -1.
int rewrite_culprit(const System *system);

#endif
