// An equivalent system whose maps all contract, for one whose maps do so only in composition or
// on average. The same compositions serve several instances of a system, such as the frames of a
// film, so that what is drawn changes as smoothly as the maps do.
#ifndef IFS_REWRITE_REWRITE_H
#define IFS_REWRITE_REWRITE_H

#include "ifs/system.h"

// Start from {0}.
typedef struct {
    System source; // has the graph that it was made for
    System system; // the new graph; its maps are filled in for each instance
    struct Composition *words;
    int word_count;
    double loss; // the chance, in the worst instance, that a word of the chaos game is left out
} Rewrite;

// Whether a map is a rotation or a mirror of finite order, allowing for rounded coefficients.
bool rewrite_is_symmetry(Affine map);

// The instances have one graph, and each contracts on average. Of many, a few are chosen to stand
// for the rest. Release the rewrite whether or not this succeeds.
bool rewrite_make(Rewrite *rewrite, const System *const *all, int total, Error *error);
void rewrite_release(Rewrite *rewrite);

// Makes the new system for any instance with that graph, whether or not it was among those given.
// Release `result` whether or not this succeeds.
bool rewrite_apply(const Rewrite *rewrite, const System *instance, System *result, Error *error);

// Makes and applies a rewrite for one system alone.
bool rewrite_system(const System *system, System *result, Error *error);

// The index of the map that stretches most among those that the methods cannot take; or -1.
int rewrite_worst_map(const System *system);

#endif
