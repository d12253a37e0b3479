#include "cli/command.h"

static bool still(RenderContext *context, const Task *task, const Options *options, Error *error) {
    (void)options;
    Image image = {0};
    const bool ok = render_check_params(task, error) && render_still(context, task, &image, error);
    image_release(&image);
    return ok;
}

bool command_still(const Options *options, Error *error) {
    if (!options->output)
        return error_input(error, "still needs a file to write, as in: -o picture.png");
    return command_run_task(options, options->output, true, still, error);
}
