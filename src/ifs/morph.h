// Between two systems.
#ifndef IFS_MORPH_H
#define IFS_MORPH_H

#include "ifs/system.h"

// Which map becomes which, and which way round it turns. Were these chosen for each frame, a morph
// whose ends are animated would jump.
typedef struct Morph Morph;

Morph *morph_create(Error *error);
void morph_destroy(Morph *morph);

// Makes the system that is `from` at amount 0 and `to` at 1, by angle and log scale. Their map
// counts may differ. Until morph_settle(), calls come in order of `time`, and teach the morph how
// its ends move. Release `result` whether or not this succeeds.
bool morph_blend(Morph *morph, const System *from, const System *to, double amount, double time,
                 System *result, Error *error);

// From now on a result depends on its arguments alone, in whatever order they come.
void morph_settle(Morph *morph);

#endif
