// Writes an entry of a collection as a scene that draws the same.
#ifndef SCENE_WRITE_ENTRY_SCENE_H
#define SCENE_WRITE_ENTRY_SCENE_H

#include "scene/types.h"

// Comments that the scene to start from has too.
extern const char WRITE_VIEW_ADVICE[], WRITE_FIELD_ADVICE[], WRITE_PALETTE_ADVICE[];

// The entry has no error. For a flame, `genome` is its own, with any numbered palette.
bool write_entry_scene(Buffer *scene, const Entry *entry, const Genome *genome, Error *error);

#endif
