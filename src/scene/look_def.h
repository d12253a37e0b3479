// The `color` and `relief` sections.
#ifndef SCENE_LOOK_DEF_H
#define SCENE_LOOK_DEF_H

#include "scene/system/imports.h"

// Start from {0}.
typedef struct {
    const Node *color, *relief;
    const Node *list; // the palette, if it is a list
    FieldKind field;
    bool transparent;
    Look fixed;        // all that no expression decides
    Gradient gradient; // from a palette file
} LookDef;

// `root` has been checked. Release `def` whether or not this succeeds, and do not move it.
bool look_def_init(LookDef *def, const Node *root, FieldKind field, const Imports *imports,
                   Error *error);
void look_def_release(LookDef *def);

// Whether its relief is a landscape in perspective.
bool look_def_has_camera(const LookDef *def);

// Fills in a frame's look, and its own palette, from its values.
bool look_def_evaluate(const LookDef *def, LayerState *state, Error *error);

#endif
