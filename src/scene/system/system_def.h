// The `system` section: maps, a generator, an entry, an animation, a Julia set, or a morph or tour
// of several.
#ifndef SCENE_SYSTEM_SYSTEM_DEF_H
#define SCENE_SYSTEM_SYSTEM_DEF_H

#include "ifs/morph/morph.h"
#include "ifs/morph/placement.h"
#include "scene/geometry_spec.h"
#include "scene/system/animation.h"
#include "scene/system/field_choice.h"

typedef enum {
    DEF_MAPS,
    DEF_GENERATOR,
    DEF_FILE,
    DEF_MORPH,
    DEF_TOUR,
    DEF_JULIA,
    DEF_ANIMATION,
} DefKind;

typedef struct SystemDef {
    DefKind kind;
    const Node *section; // NULL for a part that is only the name of an entry
    const Node *node;    // the value of the key that gives the kind
    const VideoSettings *video;
    const Imports *imports;
    System graph;                  // all but the numbers that the scene supplies
    const Location *map_locations; // one per map of `graph`
    const ImportedFlame *flame;    // or NULL
    Animation animation;
    struct SystemDef *parts; // of a morph or tour
    int part_count;
    Placement own, placed; // such a part is moved from one to the other, if they have a size
    Morph *to_next;        // of such a part: how it turns into the next

    SystemTraits traits;
    bool is_flame;  // whether it, or a part, is more than a System can hold
    bool is_affine; // whether it has no variation but linear, even in an xform that is never picked
} SystemDef;

// `system` has been checked; it, the video, the imports and their arena and files must outlive the
// result.
SystemDef *system_def_create(const Node *system, const VideoSettings *video, Imports *imports,
                             Error *error);
void system_def_release(SystemDef *def);

// Whether it changes with time even where its numbers do not.
bool system_def_varies(const SystemDef *def);

// Where its faults are said to lie.
Location system_def_location(const SystemDef *def);

#endif
