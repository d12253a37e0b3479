// Which field a scene is drawn as, where it does not name one.
#ifndef SCENE_SYSTEM_FIELD_CHOICE_H
#define SCENE_SYSTEM_FIELD_CHOICE_H

#include "scene/parse/node.h"
#include "scene/types.h"

// What its systems are.
typedef struct {
    bool is_imported;      // any of them
    bool is_written_flame; // any has keys that are meant for a density
    bool is_linear;        // all of them: they have the other fields too
} SystemTraits;

// Whether it has `field: auto`, as a collection that is named in place of a scene has.
bool field_is_auto(const Node *root, const SceneSource *source);

// Whether the system, and the rest of the scene, can be drawn as that field.
bool field_is_possible(const Node *root, SystemTraits traits, FieldKind field);

bool field_choose(const Node *root, const SceneSource *source, SystemTraits traits,
                  FieldKind *field, Error *error);

#endif
