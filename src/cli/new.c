// `escapement new`: a scene to start from.
#include "base/quote.h"
#include "cli/command.h"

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

static const char ADVICE[] = "# The view is automatic. To choose your own:\n"
                             "# view: {center: [0, 0], width: 4, rotate: 0}\n"
                             "\n"
                             "color:\n";

static const char FIELDS[] = "# escape, levels, index or distance\n";
static const char PALETTES[] = "# a stock name, a .map or .ggr file, or ['#012', '#fc6']\n";

// A name from the user's file appears only as a JSON string, which YAML reads as plain text.
static void append_heading(Buffer *scene, const Entry *entry) {
    buffer_printf(scene, "# A scene for escapement. Try it with:\n"
                         "#   escapement still THIS.yaml -o first.png\n"
                         "version: 1\ntitle: ");
    json_string(scene, entry->name);
    buffer_printf(scene, "\nvideo: {size: 1280x720, fps: 25, frames: 250}\n\n"
                         "# [a, b, c, d, e, f] is x' = ax + by + e, y' = cx + dy + f.\n"
                         "# Any number may be an expression, such as 0.5 + sin(tau*t)/20.\n"
                         "system:\n  maps:\n");
}

static void append_names(Buffer *scene, const Group *group) {
    buffer_printf(scene, "[");
    for (int i = 0; i < group->count; i++)
        buffer_printf(scene, "%sm%d", i ? ", " : "", group->members[i] + 1);
    buffer_printf(scene, "]");
}

static void append_map(Buffer *scene, const System *system, int index) {
    const Map *map = &system->maps[index];
    const double matrix[] = {map->affine.a, map->affine.b, map->affine.c,
                             map->affine.d, map->affine.e, map->affine.f};
    buffer_printf(scene, "    - {");
    if (system->group_count > 1)
        buffer_printf(scene, "name: m%d, ", index + 1);
    for (int i = 0; i < 6; i++) {
        buffer_printf(scene, "%s", i ? ", " : "matrix: [");
        json_number(scene, matrix[i] + 0.0);
    }
    buffer_printf(scene, "]");
    if (map->weight != 1) {
        buffer_printf(scene, ", weight: ");
        json_number(scene, map->weight);
    }
    if (system->groups[map->after].count < system->map_count) {
        buffer_printf(scene, ", after: ");
        append_names(scene, &system->groups[map->after]);
    }
    buffer_printf(scene, "}\n");
}

static void append_palette(Buffer *scene, const Gradient *palette) {
    enum { PER_LINE = 8 };
    if (palette->count == 0) {
        buffer_printf(scene, "  palette: glow          %s", PALETTES);
        return;
    }
    buffer_printf(scene,
                  "  halo: true             # fades the palette into black\n"
                  "  blend: %s\n  palette: [             %s",
                  palette->stepped ? "none" : "srgb", PALETTES);
    for (int i = 0; i < palette->count; i++) {
        const Color color = palette->colors[i];
        buffer_printf(scene, "%s'#%02lx%02lx%02lx", i % PER_LINE ? " " : "    ",
                      lroundf(color.red * 255), lroundf(color.green * 255),
                      lroundf(color.blue * 255));
        if (color.alpha < 1)
            buffer_printf(scene, "%02lx", lroundf(color.alpha * 255));
        buffer_printf(scene, "'%s",
                      i + 1 == palette->count ? "]\n"
                      : (i + 1) % PER_LINE    ? ","
                                              : ",\n");
    }
}

static bool append_entry(const Entry *entry, void *context, Error *error) {
    Buffer *scene = context;
    const System *system = &entry->system;
    if (entry->error)
        return error_input(error, "%s", entry->error);
    if (entry->warning)
        report_note(&(Report){0}, "%s\n", entry->warning);
    append_heading(scene, entry);
    for (int i = 0; i < system->map_count; i++)
        append_map(scene, system, i);
    if (system->groups[system->shown].count < system->map_count) {
        buffer_printf(scene, "  show: ");
        append_names(scene, &system->groups[system->shown]);
        buffer_printf(scene, "\n");
    }
    buffer_printf(scene,
                  "\nescape: {steps: scale}   # lights the whole attractor evenly\n\n"
                  "%s  field: distance        %s",
                  ADVICE, FIELDS);
    append_palette(scene, &entry->palette);
    return true;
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
        buffer_printf(&scene, "%s%s  field: escape          %s  palette: classic       %s", STARTER,
                      ADVICE, FIELDS, PALETTES);
    const bool ok =
        (!options->operand || scene_visit_entry(&options->source, append_entry, &scene, error)) &&
        command_print(&scene, error);
    buffer_release(&scene);
    return ok;
}
