// `escapement new`: a scene to start from.
#include "cli/command.h"
#include "scene/write/entry_scene.h"

static const char STARTER[] =
    "# A scene for escapement. Try it with:\n"
    "#   escapement still THIS.yaml -o first.png --frame 50\n"
    "#   escapement render THIS.yaml -o first.mp4\n"
    "version: 1\n"
    "title: Turning gasket\n"
    "video: {size: 1280x720, fps: 25, seconds: 8, loop: true}\n"
    "\n"
    "# Any number below may be an expression. t runs from 0 to 1 over the film.\n"
    "params:\n"
    "  ratio: 0.5             # change one from the command line: --set ratio=0.55\n"
    "  turn: {keys: [[0, 0], [0.5, 60], [1, 0]], ease: sine}\n"
    "\n"
    "# Each map shrinks the whole figure towards a point, and turns it by so many degrees.\n"
    "system:\n"
    "  maps:\n"
    "    - {scale: ratio, rotate: turn, fixed: [0, 1]}\n"
    "    - {scale: ratio, rotate: turn, fixed: [-sqrt(3)/2, -0.5]}\n"
    "    - {scale: ratio, rotate: turn, fixed: [sqrt(3)/2, -0.5]}\n"
    "\n";

static bool append_entry(const Entry *entry, const Genome *genome, void *scene, Error *error) {
    if (entry->error)
        return error_input(error, "%s", entry->error);
    if (entry->warning)
        report_note(&(Report){0}, "%s\n", entry->warning);
    return write_entry_scene(scene, entry, genome, error);
}

bool command_new(const Options *options, Error *error) {
    if (options->operand && !collection_recognises(options->operand))
        return error_at(
            error, (Location){.file = options->operand},
            "this is not an .ifs or .flame file; to start a scene, write `escapement new > FILE`");
    if (!options->operand && options->source.entry)
        return error_input(error, "--entry needs an .ifs or .flame file to take the entry from");
    Buffer scene = {0};
    if (!options->operand)
        buffer_printf(&scene,
                      "%s%s\ncolor:\n  field: escape          %s  palette: classic       %s",
                      STARTER, WRITE_VIEW_ADVICE, WRITE_FIELD_ADVICE, WRITE_PALETTE_ADVICE);
    const bool ok =
        (!options->operand || scene_visit_entry(&options->source, append_entry, &scene, error)) &&
        command_print(&scene, error);
    buffer_release(&scene);
    return ok;
}
