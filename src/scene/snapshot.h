// The files that a scene names, as they once were, so that later edits do not reach it.
#ifndef SCENE_SNAPSHOT_H
#define SCENE_SNAPSHOT_H

#include <libavutil/dict.h>

#include "base/checksum.h"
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

// Makes that copy, and fails if the file no longer has the checksum.
bool snapshot_copy_file(const char *folder, const char *path, const char *checksum, Error *error);

// Where such a file lies is the text under this name, for snapshot_make_copies().
Path snapshot_source_name(const char *name);

// Makes the folder and copies those files into it, if there are any; and removes it again.
bool snapshot_make_copies(Snapshot *snapshot, const char *folder, Error *error);
void snapshot_remove_copies(const Snapshot *snapshot);

void snapshot_release(Snapshot *snapshot);

#endif
