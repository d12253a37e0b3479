#include "job/resume/input_copies.h"

#include <string.h>

#include "base/cancel.h"

bool input_copies_find(const JobDir *job, const Checksum *checksum, Path *path, Error *error) {
    Checksum found;
    *path = snapshot_copy_path(job->folder.text, checksum->text);
    file_refresh_folder(job->folder.text);
    if (checksum_file(path->text, LLONG_MAX, NULL, &found, error) &&
        strcmp(found.text, checksum->text) == 0)
        return true;
    return cancel_check(error) &&
           error_failed(error,
                        "%s, the job's copy of its sound, is missing or damaged\n"
                        "Run the job's `render` command again to mend it.",
                        path->text);
}

static bool keep(const JobDir *job, const SceneFile *file, Error *error) {
    Path path;
    Error ignored = {0};
    return input_copies_find(job, &file->checksum, &path, &ignored) ||
           snapshot_copy_file(job->folder.text, file->path, file->checksum.text, error);
}

bool input_copies_keep(const JobDir *job, const Task *task, Error *error) {
    int count;
    const SceneFile *files = scene_files(task->scene, &count);
    for (int i = 0; i < count; i++)
        if (!files[i].text && !keep(job, &files[i], error))
            return false;
    return true;
}
