// The files that a scene names, as they once were, so that later edits do not reach it.
#ifndef SCENE_SNAPSHOT_H
#define SCENE_SNAPSHOT_H

#include <libavutil/dict.h>

#include "base/file.h"

// Start from {0}.
typedef struct {
    AVDictionary *files; // each text, under its name as the scene writes it
    Path folder;         // which may have copies of the files that are known by checksum; or empty
} Snapshot;

// The file's text; or NULL. `snapshot` may be NULL.
const char *snapshot_find(const Snapshot *snapshot, const char *name);

// Copies both. Fails if it has another text under that name.
bool snapshot_add(Snapshot *snapshot, const char *name, const char *text, Error *error);

// For a file that is too large to keep, the text is its checksum, under this name.
Path snapshot_checksum_name(const char *name);

// Where a folder has its copy of such a file.
Path snapshot_copy_path(const char *folder, const char *checksum);

void snapshot_release(Snapshot *snapshot);

#endif
