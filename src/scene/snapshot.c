#include "scene/snapshot.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

static const char SOURCE[] = "the source of ";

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

bool snapshot_copy_file(const char *folder, const char *path, const char *checksum, Error *error) {
    const Path temporary = path_temporary(folder), copy = snapshot_copy_path(folder, checksum);
    Checksum copied;
    const bool ok =
        checksum_file(path, LLONG_MAX, temporary.text, &copied, error) &&
        (strcmp(copied.text, checksum) == 0 ||
         error_input(error, "%s changed while it was being read; run the command again", path)) &&
        file_commit(temporary.text, copy.text, error);
    if (!ok)
        unlink(temporary.text);
    return ok;
}

Path snapshot_source_name(const char *name) {
    return path_format("%s%s", SOURCE, name);
}

bool snapshot_make_copies(Snapshot *snapshot, const char *folder, Error *error) {
    const AVDictionaryEntry *source = NULL;
    while ((source = av_dict_get(snapshot->files, SOURCE, source,
                                 AV_DICT_MATCH_CASE | AV_DICT_IGNORE_SUFFIX))) {
        const Path name = snapshot_checksum_name(source->key + strlen(SOURCE));
        const char *checksum = snapshot_find(snapshot, name.text);
        if (!checksum)
            continue;
        snapshot->folder = path_format("%s", folder);
        if (!file_make_folder(folder, error) ||
            !snapshot_copy_file(folder, source->value, checksum, error))
            return false;
    }
    return true;
}

// A run that was killed may have left others.
void snapshot_remove_copies(const Snapshot *snapshot) {
    DIR *listing = opendir(snapshot->folder.text);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strcmp(path_extension(entry->d_name), ".input") == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
    file_remove_temporaries(snapshot->folder.text, 0);
    rmdir(snapshot->folder.text);
}

void snapshot_release(Snapshot *snapshot) {
    av_dict_free(&snapshot->files);
    *snapshot = (Snapshot){0};
}
