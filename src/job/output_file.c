#include "job/output_file.h"

#include <string.h>
#include <unistd.h>

bool output_file_init(OutputFile *file, const FileParams *params, const Recipe *recipe,
                      const char *temp_dir, Error *error) {
    *file =
        (OutputFile){.recipe = recipe, .path = path_format("%s", params->path), .params = *params};
    if (params->format->kind != FORMAT_STREAM) {
        if (!path_follow(params->path, &file->target, error))
            return false;
        // A link may lead to another file system, which a rename cannot reach.
        const bool is_link = strcmp(file->target.text, params->path) != 0;
        const Path folder = path_folder(file->target.text);
        if (is_link && !file_make_folder(folder.text, error))
            return false;
        file->temporary = path_temporary(temp_dir && !is_link ? temp_dir : folder.text);
        file->params.path = file->temporary.text;
    }
    if (!recipe || recipe_value(recipe, RECIPE_WITHHELD, 0))
        return true;
    const bool ok = recipe_write(recipe, &file->comment, error);
    file->params.title = recipe_value(recipe, RECIPE_TITLE, 0);
    file->params.comment = file->comment.data;
    return ok;
}

bool output_file_open(OutputFile *file, const FileParams *params, const Recipe *recipe,
                      const char *temp_dir, Error *error) {
    if (output_file_init(file, params, recipe, temp_dir, error))
        file->encoder = encoder_create(&file->params, NULL, error);
    return file->encoder != NULL;
}

static void replace_temporary_name(const OutputFile *file, Error *error) {
    const Error before = *error;
    const char *found = strstr(before.message, file->temporary.text);
    if (found)
        error_set(error, before.status, NO_LOCATION, "%.*s%s%s", (int)(found - before.message),
                  before.message, file->path.text, found + strlen(file->temporary.text));
}

bool output_file_close(OutputFile *file, bool ok, Error *error) {
    const char *temporary = file->temporary.text;
    ok = ok && (!file->encoder || encoder_finish(file->encoder, error));
    if (ok && *temporary) {
        if (file->recipe)
            output_stamp(temporary, file->recipe);
        ok = file_commit(temporary, file->target.text, error);
    }
    encoder_destroy(file->encoder);
    if (!ok && *temporary) {
        unlink(temporary);
        replace_temporary_name(file, error);
    }
    buffer_release(&file->comment);
    *file = (OutputFile){0};
    return ok;
}

bool output_file_save_frame(const Task *task, int frame, const char *temp_dir, const Image *image,
                            Error *error) {
    const Path path = output_frame_path(task->request.format.path, frame);
    const FileParams params = {.format = task->format, .path = path.text};
    Recipe recipe = {0};
    OutputFile file = {0};
    bool ok = task_frame_recipe(task, frame, &recipe, error) &&
              output_file_open(&file, &params, &recipe, temp_dir, error) &&
              encoder_write(file.encoder, image, error);
    const int next = frame_set_place(&task->frames, frame + 1);
    if (ok && next < task->frames.count && frame_set_at(&task->frames, next) > frame + 1)
        output_mark_gap(file.temporary.text, frame_set_at(&task->frames, next));
    ok = output_file_close(&file, ok, error);
    recipe_release(&recipe);
    return ok;
}
