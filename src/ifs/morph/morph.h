// Between two systems.
#ifndef IFS_MORPH_MORPH_H
#define IFS_MORPH_MORPH_H

#include "ifs/system.h"

// Which map becomes which, and which way round it turns. Were these chosen for each frame, a morph
// whose ends are animated would jump.
typedef struct Morph Morph;

Morph *morph_create(Error *error);
void morph_destroy(Morph *morph);

// Makes the system that is `from` at amount 0 and `to` at 1, by angle and log scale. Their map
// counts may differ. Release `result` whether or not this succeeds. Calls that `learn` come first,
// in order of `time`, and teach the morph how its ends move. Other calls change nothing, so they
// may come in any order, and from several threads.
bool morph_blend(Morph *morph, const System *from, const System *to, double amount, double time,
                 bool learn, System *result, Error *error);

#endif
