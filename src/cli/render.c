#include "base/file.h"
#include "cli/command.h"

bool command_render(const Options *options, Error *error) {
    const char *base = path_base(options->operand);
    const Path usual = path_format("%.*s.mp4", (int)(path_extension(base) - base), base);
    const Order order =
        command_order(options, options->output ? options->output : usual.text, false);
    Studio studio = command_studio(options);
    Task task;
    bool ok = task_load(&task, &order, error);
    if (ok)
        report_note(&studio.report, "%s", scene_notes(task.picture.scene));
    ok = ok && render_film(&studio, &task, &options->render, error);
    studio_release(&studio);
    task_release(&task);
    return ok;
}
