#include "job/writer.h"

#include <string.h>
#include <unistd.h>

bool writer_fail(const Writer *writer, Error *error) {
    const Error before = *error;
    const char *temporary = writer->temporary.text;
    const char *found = *temporary ? strstr(before.message, temporary) : NULL;
    if (found)
        error_set(error, before.status, NO_LOCATION, "%.*s%s%s", (int)(found - before.message),
                  before.message, writer->path.text, found + strlen(temporary));
    return false;
}

bool writer_init(Writer *writer, const char *path, const WriterParams *params, Error *error) {
    const Recipe *recipe = params->recipe;
    const bool stream = format_kind(params->format) == FORMAT_STREAM;
    const Path folder = path_folder(path);
    *writer = (Writer){.recipe = recipe, .path = path_format("%s", path)};
    if (!stream)
        writer->temporary = path_temporary(params->workshop ? params->workshop : folder.text);
    if (recipe && !recipe_write(recipe, &writer->comment, error))
        return false;
    writer->output = (EncoderParams){.format = params->format,
                                     .path = stream ? writer->path.text : writer->temporary.text,
                                     .chunk = params->chunk,
                                     .title = recipe ? recipe_value(recipe, RECIPE_TITLE, 0) : NULL,
                                     .comment = recipe ? writer->comment.data : params->comment};
    return true;
}

bool writer_open(Writer *writer, const char *path, const WriterParams *params, Error *error) {
    if (!writer_init(writer, path, params, error))
        return false;
    writer->encoder = encoder_create(&writer->output, error);
    return writer->encoder || writer_fail(writer, error);
}

bool writer_write(Writer *writer, const Image *image, Error *error) {
    return encoder_write(writer->encoder, image, error) || writer_fail(writer, error);
}

bool writer_commit(Writer *writer, Error *error) {
    if (writer->encoder && !encoder_finish(writer->encoder, error))
        return writer_fail(writer, error);
    if (!*writer->temporary.text)
        return true;
    if (writer->recipe)
        output_stamp(writer->temporary.text, writer->recipe);
    return file_commit(writer->temporary.text, writer->path.text, error);
}

void writer_release(Writer *writer) {
    encoder_destroy(writer->encoder);
    buffer_release(&writer->comment);
    if (*writer->temporary.text)
        unlink(writer->temporary.text);
    *writer = (Writer){0};
}

bool writer_save(const char *path, const WriterParams *params, const Image *image, Error *error) {
    Writer writer = {0};
    const bool ok = writer_open(&writer, path, params, error) &&
                    writer_write(&writer, image, error) && writer_commit(&writer, error);
    writer_release(&writer);
    return ok;
}

bool writer_save_frame(const Task *task, int frame, const char *workshop, const Image *image,
                       Error *error) {
    const Path path = output_frame_path(task->order.format.path, frame);
    Recipe recipe = {0};
    const WriterParams params = {.format = task->format, .recipe = &recipe, .workshop = workshop};
    const bool ok = task_recipe(task, (Range){frame, frame}, true, &recipe, error) &&
                    writer_save(path.text, &params, image, error);
    recipe_release(&recipe);
    return ok;
}
