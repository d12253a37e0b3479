// The files that go into a scene. Each is read once.
#ifndef SCENE_FILES_H
#define SCENE_FILES_H

#include "import/collection.h"
#include "scene/limits.h"
#include "scene/node.h"
#include "scene/scene.h"

typedef struct {
    char *path; // as it was opened
    Buffer text;
    Collection *collection; // once an entry has been asked for
} OpenFile;

// Start from {0}.
typedef struct {
    int count;
    const Collection *borrowed; // that of the first file; or NULL
    SceneFile listed[SCENE_FILES_MAX];
    OpenFile open[SCENE_FILES_MAX];
} Files;

// Reads the scene's own file, which comes first.
const OpenFile *files_start(Files *files, const SceneSource *source, Error *error);

// Reads the file that a scalar names, relative to the scene. One named on the command line may
// also be relative to the current folder.
OpenFile *files_open(Files *files, const Node *name, Error *error);

// An entry of a collection, be it fit to draw or not. Without `entry`, the first.
const Entry *files_entry(Files *files, const Node *name, const Node *entry, Error *error);

void files_release(Files *files);

#endif
