#include "job/writer.h"

#include <string.h>
#include <unistd.h>

void writer_rename_in(Error *error, const char *temporary, const char *path) {
    const Error before = *error;
    const char *found = *temporary ? strstr(before.message, temporary) : NULL;
    if (found)
        error_set(error, before.status, (Place){0}, "%.*s%s%s", (int)(found - before.message),
                  before.message, path, found + strlen(temporary));
}

static bool fail(const Writer *writer, Error *error) {
    writer_rename_in(error, writer->temporary.text, writer->path.text);
    return false;
}

bool writer_open(Writer *writer, const EncoderParams *params, const char *workshop, Error *error) {
    EncoderParams hidden = *params;
    writer->path = path_format("%s", params->path);
    if (format_kind(params->format) != FORMAT_STREAM) {
        const Path folder = path_folder(params->path);
        writer->temporary = path_temporary(workshop ? workshop : folder.text);
        hidden.path = writer->temporary.text;
    }
    writer->encoder = encoder_create(&hidden, error);
    return writer->encoder || fail(writer, error);
}

bool writer_write(Writer *writer, const Image *image, Error *error) {
    return encoder_write(writer->encoder, image, error) || fail(writer, error);
}

bool writer_commit(Writer *writer, Error *error) {
    if (!encoder_finish(writer->encoder, error))
        return fail(writer, error);
    return !*writer->temporary.text ||
           file_commit(writer->temporary.text, writer->path.text, error);
}

void writer_release(Writer *writer) {
    encoder_destroy(writer->encoder);
    writer->encoder = NULL;
    if (*writer->temporary.text)
        unlink(writer->temporary.text);
    *writer->temporary.text = '\0';
}

bool writer_save(const EncoderParams *params, const char *workshop, const Image *image,
                 Error *error) {
    Writer writer = {0};
    const bool ok = writer_open(&writer, params, workshop, error) &&
                    writer_write(&writer, image, error) && writer_commit(&writer, error);
    writer_release(&writer);
    return ok;
}

bool writer_save_frame(const Task *task, int frame, const char *path, const char *workshop,
                       const Image *image, Error *error) {
    Recipe recipe = {0};
    Buffer comment = {0};
    bool ok = task_recipe(task, (Range){frame, frame}, true, &recipe, error) &&
              recipe_write(&recipe, &comment, error);
    const EncoderParams params = {.format = task->format,
                                  .path = path,
                                  .title = scene_film(task->picture.scene)->title,
                                  .comment = buffer_text(&comment)};
    ok = ok && writer_save(&params, workshop, image, error);
    buffer_release(&comment);
    recipe_release(&recipe);
    return ok;
}
