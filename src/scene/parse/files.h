// The files that go into a scene. Each is read once.
#ifndef SCENE_PARSE_FILES_H
#define SCENE_PARSE_FILES_H

#include "base/buffer.h"
#include "scene/limits.h"
#include "scene/parse/node.h"
#include "scene/types.h"

typedef struct {
    char *path;                   // as it was opened
    Buffer text;                  // for a collection, only its excerpt
    const Collection *collection; // or NULL
    const Entry **used;           // of that
    size_t used_count, used_capacity;
} OpenFile;

// Start from {0}.
typedef struct {
    int count;
    PackCache *packs, own_packs;
    bool reads_as_flam3;
    const Snapshot *snapshot;
    FileObserver observer;
    SceneFile listed[SCENE_FILES_MAX];
    OpenFile open[SCENE_FILES_MAX];
} FileSet;

// Reads the scene's own file, which comes first.
const OpenFile *files_start(FileSet *files, const SceneSource *source, Error *error);

// Reads the file that a scalar names, relative to the scene. One named on the command line may
// also be relative to the current folder.
OpenFile *files_open(FileSet *files, const Node *name, Error *error);

// Likewise for a table, which if it is large is listed by its checksum.
const OpenFile *files_open_data(FileSet *files, const Node *name, Error *error);

// Analyses a sound file, and lists it by its checksum.
const SceneFile *files_open_sound(FileSet *files, const Node *name, SoundAnalysis *analysis,
                                  const SoundFeature *features, int count, Error *error);

// The text of a file that the program supplies, if the scene or its snapshot has it; or NULL.
const char *files_known_text(const FileSet *files, const char *name);

// Counts it among the scene's files, unless it is already.
bool files_add_text(FileSet *files, const char *name, const char *text, Error *error);

const Collection *files_collection(FileSet *files, const Node *name, Error *error);

// An entry of a collection, be it fit to draw or not. Without `entry`, the first.
const Entry *files_entry(FileSet *files, const Node *name, const Node *entry, Error *error);

// Records that an entry of one of the collections goes into the picture.
bool files_use_entry(FileSet *files, const Entry *entry, Error *error);

// Once all have been recorded, gives each collection its excerpt.
bool files_make_excerpts(FileSet *files, Error *error);

void files_release(FileSet *files);

#endif
