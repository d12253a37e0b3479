#include "cli/command.h"

bool command_still(const Options *options, Error *error) {
    if (!options->output)
        return error_input(error, "still needs a file to write, as in: -o picture.png");
    const Order order = command_order(options, options->output, true);
    Studio studio = command_studio(options);
    Image image = {0};
    Task task;
    bool ok = task_load(&task, &order, error);
    if (ok)
        report_note(&studio.report, "%s", scene_notes(task.picture.scene));
    ok = ok && render_check_params(&task, &options->render, error) &&
         render_still(&studio, &task, &image, error);
    image_release(&image);
    studio_release(&studio);
    task_release(&task);
    return ok;
}
