// The JSON Schema of scenes, for editors.
#ifndef SCENE_SCHEMA_H
#define SCENE_SCHEMA_H

#include "base/buffer.h"

// Appends a draft 7 schema, made from the tables of keys.h.
void schema_write(Buffer *json);

#endif
