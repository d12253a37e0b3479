// Keys that a scene gives, and that have no effect with the rest of it.
#ifndef SCENE_IDLE_KEYS_H
#define SCENE_IDLE_KEYS_H

#include "scene/fractal_def.h"

// Adds a line for each. One that merely spells out its default gets none.
void idle_keys_note(const FractalDef *def, Buffer *notes);

#endif
