// What the page is told, in JSON. page/server.js gives the types.
#ifndef PREVIEW_DESCRIBE_H
#define PREVIEW_DESCRIBE_H

#include "preview/loader.h"

// The film, its parameters' curves, and the command that renders it. It checks every frame, and
// describes a fault that it finds. `options` end that command, and start with a space.
bool describe_scene(const LoadedScene *loaded, const char *options, Watch *watch, Buffer *json,
                    Error *error);

// The parameters and the view at one frame.
bool describe_frame(const Scene *scene, int frame, Buffer *json, Error *error);

// Those of the collection from which the scene has its system.
void describe_entries(const Scene *scene, Buffer *json);

// With the line at fault, if that is in one of the scene's files.
void describe_fault(const Error *fault, Watch *watch, Buffer *json);

#endif
