#include "scene/parse/files.h"

#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text/text.h"
#include "import/table.h"

// A recipe holds a table of up to so many bytes.
enum { HELD_BYTES_MAX = 256 << 10 };

static const char *read_text(FileSet *files, OpenFile *file, const char *text, bool is_pack,
                             Error *error) {
    if (is_pack) {
        const Pack *pack =
            pack_cache_get(files->packs, file->path, text, files->reads_as_flam3, error);
        file->collection = pack ? pack->collection : NULL;
        return pack ? buffer_text(&pack->text) : NULL;
    }
    const bool ok = text ? text_decode(text, strlen(text), file->path, &file->text, error)
                         : text_read(file->path, &file->text, error);
    return ok ? buffer_text(&file->text) : NULL;
}

static OpenFile *add_file(FileSet *files, const char *path, const char *name, const char *text,
                          bool is_pack, Error *error) {
    if (files->count == SCENE_FILES_MAX) {
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "too many files: the limit is %d",
                  SCENE_FILES_MAX);
        return NULL;
    }
    OpenFile *file = &files->open[files->count];
    SceneFile *listed = &files->listed[files->count++];
    file->path = memory_copy_text(path, error);
    if (!file->path || !(text = read_text(files, file, text, is_pack, error)))
        return NULL;
    *listed = (SceneFile){name ? name : path_base(file->path), text, .path = file->path};
    return file;
}

const OpenFile *files_start(FileSet *files, const SceneSource *source, Error *error) {
    files->packs = source->packs ? source->packs : &files->own_packs;
    files->reads_as_flam3 = source->reads_as_flam3;
    files->snapshot = source->snapshot;
    files->observer = source->observer;
    return add_file(files, source->path, NULL, source->text, collection_recognises(source->path),
                    error);
}

static Path resolve(const FileSet *files, const Node *name) {
    const char *scene = files->open[0].path;
    const int folder_length = *name->text == '/' ? 0 : (int)(path_base(scene) - scene);
    const Path beside = path_format("%.*s%s", folder_length, scene, name->text);
    if (strncmp(name->text, "~/", 2) == 0 && !file_exists(beside.text))
        return path_expand_home(name->text);
    if (name->location.line == 0 && !file_exists(beside.text) && file_exists(name->text))
        return path_format("%s", name->text);
    return beside;
}

static Path locate(const FileSet *files, const Node *name) {
    const Path path = resolve(files, name);
    if (files->observer.notice)
        files->observer.notice(files->observer.context, path.text);
    return path;
}

// Puts the location in the scene before a message about a file that it names.
static void add_location(const Node *node, Error *error) {
    const Error cause = *error;
    if (node->location.line > 0)
        error_set(error, cause.status, node->location, "%s", cause.message);
}

static OpenFile *find_open(FileSet *files, const char *path) {
    for (int i = 0; i < files->count; i++)
        if (strcmp(files->open[i].path, path) == 0)
            return &files->open[i];
    return NULL;
}

static OpenFile *open_named(FileSet *files, const Node *name, bool is_pack, Error *error) {
    const Path path = locate(files, name);
    OpenFile *file = find_open(files, path.text);
    if (file && is_pack == (file->collection != NULL))
        return file;
    const char *kept = snapshot_find(files->snapshot, name->text);
    file = add_file(files, path.text, name->text, kept, is_pack, error);
    // A fault within a collection has a location of its own.
    if (!file && !(is_pack && (kept || file_exists(path.text))))
        add_location(name, error);
    // Within double quotes, \t and its kin have become other characters.
    if (!file && strpbrk(name->text, "\\\a\b\f\n\r\t\v"))
        error_append(error,
                     "; if that is a Windows path, write it as this machine names it, with /");
    return file;
}

OpenFile *files_open(FileSet *files, const Node *name, Error *error) {
    return open_named(files, name, false, error);
}

// Where to read a file that the snapshot may know by its checksum, which is then `*expected`.
static Path locate_large(const FileSet *files, const Node *name, const char **expected) {
    const Path key = snapshot_checksum_name(name->text);
    *expected = snapshot_find(files->snapshot, key.text);
    const Path copy = *expected && *files->snapshot->folder.text
                          ? snapshot_copy_path(files->snapshot->folder.text, *expected)
                          : (Path){0};
    return file_exists(copy.text) ? copy : locate(files, name);
}

static bool list_checksum(FileSet *files, Checksum checksum, const char *expected, Error *error) {
    SceneFile *listed = &files->listed[files->count - 1];
    listed->text = NULL;
    listed->checksum = checksum;
    return !expected || strcmp(expected, checksum.text) == 0 ||
           error_input(error, "%s has changed since the job began", listed->path);
}

const OpenFile *files_open_data(FileSet *files, const Node *name, Error *error) {
    const char *expected;
    const Path path = locate_large(files, name, &expected);
    if (find_open(files, path.text))
        return find_open(files, path.text);
    if (!expected && (snapshot_find(files->snapshot, name->text) ||
                      file_stamp(path.text).size <= HELD_BYTES_MAX))
        return files_open(files, name, error);
    Checksum checksum;
    const OpenFile *file = checksum_file(path.text, TABLE_BYTES_MAX, NULL, &checksum, error)
                               ? add_file(files, path.text, name->text, NULL, false, error)
                               : NULL;
    if (file && list_checksum(files, checksum, expected, error))
        return file;
    add_location(name, error);
    return NULL;
}

const SceneFile *files_open_sound(FileSet *files, const Node *name, SoundAnalysis *analysis,
                                  const SoundFeature *features, int count, Error *error) {
    const char *expected;
    const Path path = locate_large(files, name, &expected);
    if (strstr(name->text, "://") && !file_exists(path.text))
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
                  "%.200s is an address, and a track must be a local file", name->text);
    else if (sound_analyse(analysis, path.text, features, count, error) &&
             add_file(files, path.text, name->text, "", false, error) &&
             list_checksum(files, analysis->checksum, expected, error))
        return &files->listed[files->count - 1];
    add_location(name, error);
    return NULL;
}

static const char *listed_text(const FileSet *files, const char *name) {
    for (int i = 1; i < files->count; i++)
        if (strcmp(files->listed[i].name, name) == 0)
            return files->listed[i].text;
    return NULL;
}

const char *files_known_text(const FileSet *files, const char *name) {
    return listed_text(files, name) ? listed_text(files, name)
                                    : snapshot_find(files->snapshot, name);
}

bool files_add_text(FileSet *files, const char *name, const char *text, Error *error) {
    return listed_text(files, name) || add_file(files, name, NULL, text, false, error);
}

const Collection *files_collection(FileSet *files, const Node *name, Error *error) {
    if (!collection_recognises(name->text)) {
        error_set(error, STATUS_BAD_INPUT, name->location, "'%.200s' is not an .ifs or .flame file",
                  name->text);
        return NULL;
    }
    const OpenFile *file = open_named(files, name, true, error);
    return file ? file->collection : NULL;
}

const Entry *files_entry(FileSet *files, const Node *name, const Node *entry, Error *error) {
    const Collection *collection = files_collection(files, name, error);
    if (!collection)
        return NULL;
    const Entry *found = collection_find(collection, entry ? entry->text : NULL, error);
    if (!found && entry)
        add_location(entry, error);
    return found;
}

bool files_use_entry(FileSet *files, const Entry *entry, Error *error) {
    for (OpenFile *file = files->open; file < files->open + files->count; file++) {
        if (!file->collection || entry->source.location.file != file->collection->path)
            continue;
        if (!memory_reserve(&file->used, &file->used_capacity, file->used_count + 1,
                            sizeof(Entry *), error))
            return false;
        file->used[file->used_count++] = entry;
    }
    return true;
}

static int compare_places(const void *left, const void *right) {
    return (int)(*(const Entry *const *)left - *(const Entry *const *)right);
}

bool files_make_excerpts(FileSet *files, Error *error) {
    for (int i = 0; i < files->count; i++) {
        OpenFile *file = &files->open[i];
        if (!file->collection)
            continue;
        if (file->used)
            qsort(file->used, file->used_count, sizeof(Entry *), compare_places);
        int count = 0;
        for (size_t k = 0; file->used && k < file->used_count; k++)
            if (count == 0 || file->used[k] != file->used[count - 1])
                file->used[count++] = file->used[k];
        if (count == file->collection->count)
            continue;
        // A file with no entries could not be read again.
        const Entry *first = file->collection->entries;
        if (count == 0 && first->error)
            continue;
        collection_excerpt(file->collection, count ? file->used : &first, count ? count : 1,
                           &file->text);
        files->listed[i].excerpt = buffer_text(&file->text);
        if (!buffer_check(&file->text, error))
            return false;
    }
    return true;
}

void files_release(FileSet *files) {
    for (int i = 0; i < files->count; i++) {
        free((void *)files->open[i].used);
        buffer_release(&files->open[i].text);
        free(files->open[i].path);
    }
    pack_cache_release(&files->own_packs);
    files->count = 0;
}
