#include "scene/snapshot.h"

#include <string.h>

#include "base/memory.h"

const char *snapshot_find(const Snapshot *snapshot, const char *name) {
    for (size_t i = 0; snapshot && i < snapshot->count; i++)
        if (strcmp(snapshot->files[i].name, name) == 0)
            return snapshot->files[i].text;
    return NULL;
}

bool snapshot_add(Snapshot *snapshot, const char *name, const char *text, Error *error) {
    const char *known = snapshot_find(snapshot, name);
    if (known)
        return strcmp(known, text) == 0 ||
               error_input(error, "%s changed while it was being read; run the command again",
                           name);
    if (!memory_reserve(&snapshot->files, &snapshot->capacity, snapshot->count + 1,
                        sizeof *snapshot->files, error))
        return false;
    const SnapshotFile file = {memory_copy_text(name, error), memory_copy_text(text, error)};
    if (file.name && file.text) {
        snapshot->files[snapshot->count++] = file;
        return true;
    }
    free(file.name);
    free(file.text);
    return false;
}

Path snapshot_checksum_name(const char *name) {
    return path_format("the content of %s", name);
}

Path snapshot_copy_path(const char *folder, const char *checksum) {
    return path_format("%s/%s.input", folder, checksum);
}

void snapshot_release(Snapshot *snapshot) {
    for (size_t i = 0; i < snapshot->count; i++) {
        free(snapshot->files[i].name);
        free(snapshot->files[i].text);
    }
    free(snapshot->files);
    *snapshot = (Snapshot){0};
}
