// The `color` and `relief` sections.
#ifndef SCENE_STYLE_H
#define SCENE_STYLE_H

#include "scene/shape.h"

// Start from {0}.
typedef struct {
    const Node *color, *relief;
    const Node *list; // the palette, if it is a list
    FieldKind field;
    bool transparent;
    Look fixed;        // all that no expression decides
    Gradient gradient; // from a palette file
} Style;

// `root` has been checked. Release the style whether or not this succeeds, and do not move it.
bool style_init(Style *style, const Node *root, const Imports *imports, Error *error);
void style_release(Style *style);

// Fills in a shot's look, and its own palette, from the numbers that the tree holds now.
bool style_apply(const Style *style, FrameState *state, Error *error);

#endif
