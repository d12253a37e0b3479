#include "job/render.h"

#include <stdlib.h>

#include "base/memory.h"
#include "job/writer.h"

static bool make_folder_for(const char *path, Error *error) {
    const Path folder = path_folder(path);
    return file_make_folder(folder.text, error);
}

bool render_still(Studio *studio, const Task *task, Image *image, Error *error) {
    const char *path = task->order.format.path;
    const int frame = task->order.frames.first;
    return studio_configure(studio, &task->picture, error) && make_folder_for(path, error) &&
           studio_draw(studio, frame, image, error) &&
           writer_save_frame(task, frame, path, NULL, image, error);
}

static bool take_frame(void *writer, int frame, const Image *image, Error *error) {
    (void)frame;
    return writer_write(writer, image, error);
}

bool render_film(Studio *studio, const Task *task, const RenderParams *params, Error *error) {
    const char *path = task->order.format.path;
    if (!params->force && file_exists(path))
        return error_input(error, "%s exists; add --force to replace it", path);
    const int count = range_length(task->order.frames);
    int *frames = memory_alloc((size_t)count, sizeof *frames, error);
    for (int i = 0; frames && i < count; i++)
        frames[i] = task->order.frames.first + i;
    Buffer comment = {0};
    Writer writer = {0};
    bool ok = frames && recipe_write(&task->recipe, &comment, error) &&
              studio_configure(studio, &task->picture, error) && make_folder_for(path, error);
    const EncoderParams output = {.format = task->format,
                                  .path = path,
                                  .title = scene_film(task->picture.scene)->title,
                                  .comment = buffer_text(&comment)};
    if (ok)
        report_begin(&studio->report, path, 0, count);
    ok = ok && writer_open(&writer, &output, NULL, error) &&
         studio_run(studio, frames, count, take_frame, &writer, error) &&
         writer_commit(&writer, error);
    if (ok)
        studio_report_end(studio);
    writer_release(&writer);
    buffer_release(&comment);
    free(frames);
    return ok;
}
