// The `system` section: maps, a generator, an entry, a Julia set, or a morph or tour of several.
#ifndef SCENE_SHAPE_H
#define SCENE_SHAPE_H

#include "scene/files.h"
#include "scene/sketch.h"

typedef struct Shape Shape;

// What a scene takes from the entries that it imports.
typedef struct {
    Files *files;
    Buffer *notes;           // gains their warnings
    const Entry *first;      // or NULL, if there are none
    const Gradient *palette; // that of the first to have one; or NULL
} Imports;

// `system` has been checked; it and the files must outlive the result.
Shape *shape_create(const Node *system, bool loop, Imports *imports, Error *error);
void shape_destroy(Shape *shape);

// Until this is called, sketches come in order of time, and morphs learn from them how their ends
// move. Afterwards they may come in any order.
void shape_settle(Shape *shape);

// Whether it changes with time even where its numbers do not.
bool shape_moves(const Shape *shape);

// Fills in the sketch's system or Julia set, and their places, from the numbers that the tree holds
// now. Release the system whether or not this succeeds.
bool shape_sketch(const Shape *shape, double t, Sketch *sketch, Error *error);

#endif
