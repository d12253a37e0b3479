#include "scene/snapshot.h"

#include <string.h>

const char *snapshot_find(const Snapshot *snapshot, const char *name) {
    const AVDictionaryEntry *file =
        snapshot ? av_dict_get(snapshot->files, name, NULL, AV_DICT_MATCH_CASE) : NULL;
    return file ? file->value : NULL;
}

bool snapshot_add(Snapshot *snapshot, const char *name, const char *text, Error *error) {
    const char *known = snapshot_find(snapshot, name);
    if (known)
        return strcmp(known, text) == 0 ||
               error_input(error, "%s changed while it was being read; run the command again",
                           name);
    return av_dict_set(&snapshot->files, name, text, AV_DICT_MATCH_CASE) >= 0 ||
           error_failed(error, "out of memory");
}

Path snapshot_checksum_name(const char *name) {
    return path_format("the content of %s", name);
}

Path snapshot_copy_path(const char *folder, const char *checksum) {
    return path_format("%s/%s.input", folder, checksum);
}

void snapshot_release(Snapshot *snapshot) {
    av_dict_free(&snapshot->files);
    *snapshot = (Snapshot){0};
}
