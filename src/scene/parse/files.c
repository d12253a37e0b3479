#include "scene/parse/files.h"

#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text/text.h"
#include "import/table.h"

// A recipe holds a table of up to so many bytes.
enum { HELD_BYTES_MAX = 256 << 10 };

static OpenFile *add_file(FileSet *files, const char *path, const char *name, const char *text,
                          Error *error) {
    if (files->count == SCENE_FILES_MAX) {
        error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "too many files: the limit is %d",
                  SCENE_FILES_MAX);
        return NULL;
    }
    OpenFile *file = &files->open[files->count];
    SceneFile *listed = &files->listed[files->count++];
    file->path = memory_copy_text(path, error);
    if (!file->path || !(text ? text_decode(text, strlen(text), path, &file->text, error)
                              : text_read(path, &file->text, error)))
        return NULL;
    *listed = (SceneFile){name ? name : path_base(file->path), buffer_text(&file->text),
                          .path = file->path};
    return file;
}

const OpenFile *files_start(FileSet *files, const SceneSource *source, Error *error) {
    files->borrowed = source->collection;
    files->snapshot = source->snapshot;
    files->observer = source->observer;
    return add_file(files, source->path, NULL, source->text, error);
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

OpenFile *files_open(FileSet *files, const Node *name, Error *error) {
    const Path path = locate(files, name);
    OpenFile *file = find_open(files, path.text);
    if (!file)
        file = add_file(files, path.text, name->text, snapshot_find(files->snapshot, name->text),
                        error);
    if (!file)
        add_location(name, error);
    // Within double quotes, \t and its kin have become other characters.
    if (!file && strpbrk(name->text, "\\\a\b\f\n\r\t\v"))
        error_append(error,
                     "; if that is a Windows path, write it as this machine names it, with /");
    return file;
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
                               ? add_file(files, path.text, name->text, NULL, error)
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
             add_file(files, path.text, name->text, "", error) &&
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
    return listed_text(files, name) || add_file(files, name, NULL, text, error);
}

const Collection *files_collection(FileSet *files, const Node *name, Error *error) {
    if (!collection_recognises(name->text)) {
        error_set(error, STATUS_BAD_INPUT, name->location, "'%.200s' is not an .ifs or .flame file",
                  name->text);
        return NULL;
    }
    OpenFile *file = files_open(files, name, error);
    if (!file)
        return NULL;
    const Collection *collection =
        file == files->open && files->borrowed ? files->borrowed : file->collection;
    if (!collection)
        collection = file->collection =
            collection_parse(buffer_text(&file->text), file->path, error);
    return collection;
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

void files_release(FileSet *files) {
    for (int i = 0; i < files->count; i++) {
        collection_destroy(files->open[i].collection);
        buffer_release(&files->open[i].text);
        free(files->open[i].path);
    }
    files->count = 0;
}
