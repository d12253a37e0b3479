// `escapement info`: a scene's numbers at one frame, or the recipe in a film or picture.
#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/command.h"
#include "ifs/bounds.h"
#include "ifs/dimension.h"
#include "ifs/disc.h"
#include "ifs/julia.h"
#include "recipe/print.h"
#include "video/choose_format.h"

#define BOX_TOLERANCE 1e-7

// Writes each fact once, as a member of a JSON object or as a line for people.
typedef struct {
    Buffer text;
    bool json, is_space;
} Sheet;

static void put(Sheet *sheet, const char *json, const char *plain) {
    buffer_printf(&sheet->text, "%s", sheet->json ? json : plain);
}

static void put_key(Sheet *sheet, const char *key) {
    const bool is_first = sheet->text.length == 0;
    put(sheet, is_first ? "{\n" : ",\n", is_first ? "" : "\n");
    buffer_printf(&sheet->text, sheet->json ? "  \"%s\": " : "%-13s", key);
}

// Comes before each item of a list that has a line for each.
static void put_row(Sheet *sheet, int index) {
    put(sheet, index ? ",\n    " : "\n    ", index ? "\n             " : "");
}

static void put_number(Sheet *sheet, double number) {
    if (sheet->json)
        json_number(&sheet->text, number + 0.0);
    else if (isfinite(number))
        buffer_printf(&sheet->text, "%.9g", number + 0.0);
    else
        buffer_printf(&sheet->text, "none");
}

static void put_numbers(Sheet *sheet, const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        buffer_printf(&sheet->text, "%s", i ? ", " : "[");
        put_number(sheet, numbers[i]);
    }
    buffer_printf(&sheet->text, "]");
}

static void put_fact(Sheet *sheet, const char *key, double number) {
    put_key(sheet, key);
    put_number(sheet, number);
}

static void put_title(Sheet *sheet, const char *title) {
    put_key(sheet, "title");
    if (sheet->json)
        json_string(&sheet->text, title);
    else
        text_append_printable(&sheet->text, title ? title : "none");
}

static void put_center(Sheet *sheet, Point center) {
    put(sheet, "{\"center\": ", "center ");
    put_numbers(sheet, (double[]){center.x, center.y}, 2);
}

static void put_member(Sheet *sheet, const char *key, double number) {
    buffer_printf(&sheet->text, sheet->json ? ", \"%s\": " : ", %s ", key);
    put_number(sheet, number);
}

static void put_disc(Sheet *sheet, Disc disc) {
    put_center(sheet, disc.center);
    put_member(sheet, "radius", disc.radius);
    put(sheet, "}", "");
}

static void put_film(Sheet *sheet, const VideoSettings *film, const FrameState *state) {
    put_title(sheet, film->title);
    put_key(sheet, "size");
    buffer_printf(&sheet->text, sheet->json ? "[%d, %d]" : "%dx%d", film->width, film->height);
    put_fact(sheet, "fps", (double)film->fps_numerator / film->fps_denominator);
    put_fact(sheet, "frames", film->frames);
    put_key(sheet, "loop");
    put(sheet, film->loop ? "true" : "false", film->loop ? "yes" : "no");
    put_fact(sheet, "frame", state->frame);
    put_fact(sheet, "t", state->t);
    put_key(sheet, "params");
    put(sheet, "{", state->param_count ? "" : "none");
    for (int i = 0; i < state->param_count; i++) {
        put_row(sheet, i);
        buffer_printf(&sheet->text, sheet->json ? "\"%s\": " : "%s = ", state->param_names[i]);
        put_number(sheet, state->param_values[i]);
    }
    put(sheet, "}", "");
}

static void put_fractal(Sheet *sheet, const FrameState *state) {
    const Fractal *fractal = &state->fractal;
    put_key(sheet, "maps");
    put(sheet, "[", fractal->geometry.kind == GEOMETRY_JULIA ? "none" : "");
    for (int i = 0; i < state->given.map_count; i++) {
        const Affine m = state->given.maps[i].affine;
        put_row(sheet, i);
        put_numbers(sheet, (double[]){m.a, m.b, m.c, m.d, m.e, m.f}, 6);
    }
    put(sheet, "]", "");
    if (fractal->geometry.kind == GEOMETRY_JULIA) {
        put_key(sheet, "julia");
        put_numbers(sheet, (double[]){fractal->geometry.julia.x, fractal->geometry.julia.y}, 2);
    }
    put_fact(sheet, "contraction",
             fractal->geometry.kind == GEOMETRY_JULIA ? NAN : system_contraction(&state->given));
    put_fact(sheet, "depth", fractal->depth);
    put_key(sheet, "disc");
    put_disc(sheet, fractal->disc);
    put_key(sheet, "view");
    put_center(sheet, state->view.center);
    put_member(sheet, "width", state->view.width);
    put_member(sheet, "rotate", state->view.rotate);
    put(sheet, "}", "");
}

// Maps that do not all contract may have no box as they are given, but have one as they are drawn.
static bool put_box(Sheet *sheet, const FrameState *state, Error *error) {
    Box box;
    if (state->fractal.geometry.kind == GEOMETRY_JULIA)
        box = julia_box(state->fractal.geometry.julia, AFFINE_IDENTITY);
    else if (!bounds_box(&state->given, BOX_TOLERANCE, &box, error) &&
             !bounds_box(&state->fractal.geometry.system, BOX_TOLERANCE, &box, error))
        return false;
    put_key(sheet, "box");
    if (box.xmin <= box.xmax)
        put_numbers(sheet, (double[]){box.xmin, box.xmax, box.ymin, box.ymax}, 4);
    else
        put_number(sheet, NAN);
    return true;
}

static bool put_discs(Sheet *sheet, const System *system, Error *error) {
    Disc ball, *envelope = memory_alloc((size_t)system->map_count, sizeof *envelope, error);
    if (!envelope)
        return false;
    put_key(sheet, "ball");
    if (system->map_count > 0 && disc_hart_defanti(system, &ball))
        put_disc(sheet, ball);
    else
        put_number(sheet, NAN);
    put_key(sheet, "envelope");
    const bool is_defined = system->map_count > 0 && disc_canright(system, envelope);
    put(sheet, is_defined ? "[" : "null", is_defined ? "" : "none");
    for (int i = 0; is_defined && i < system->map_count; i++) {
        put_row(sheet, i);
        put_disc(sheet, envelope[i]);
    }
    put(sheet, is_defined ? "]" : "", "");
    free(envelope);
    return true;
}

static bool put_shot(Sheet *sheet, const VideoSettings *film, const FrameState *state,
                     Error *error) {
    double dimension = NAN;
    if (state->fractal.geometry.kind == GEOMETRY_IFS &&
        !dimension_similarity(&state->given, &dimension, error))
        return false;
    put_film(sheet, film, state);
    put_fractal(sheet, state);
    put_fact(sheet, "dimension", dimension);
    return put_box(sheet, state, error) && put_discs(sheet, &state->given, error);
}

static bool put_scene(Sheet *sheet, const Options *options, Error *error) {
    Scene *scene = scene_load(&options->source, error);
    if (!scene)
        return false;
    const VideoSettings *film = scene_video(scene);
    FrameState state = {0};
    const bool ok = (options->frame < film->frames ||
                     error_input(error, "there is no frame %d: the film has frames 0 to %d",
                                 options->frame, film->frames - 1)) &&
                    scene_evaluate(scene, options->frame, &state, error) &&
                    put_shot(sheet, film, &state, error);
    if (ok)
        report_note(&(Report){0}, "%s", scene_notes(scene));
    frame_state_release(&state);
    scene_destroy(scene);
    return ok;
}

// A 3D entry cannot be drawn, but it can be bounded.
static bool put_space_entry(const Entry *entry, void *context, Error *error) {
    Sheet *sheet = context;
    SpaceBox box;
    if (!entry->space_maps)
        return true;
    sheet->is_space = true;
    if (!bounds_space_box(entry->space_maps, entry->map_count, BOX_TOLERANCE, &box, error)) {
        const Error cause = *error;
        error_set(error, cause.status, entry->map_places[0], "%s", cause.message);
        return false;
    }
    put_title(sheet, entry->name);
    put_key(sheet, "maps");
    put(sheet, "[", "");
    for (int i = 0; i < entry->map_count; i++) {
        double row[12];
        for (int k = 0; k < COUNT_OF(row); k++)
            row[k] = k < 9 ? entry->space_maps[i].matrix[k / 3][k % 3]
                           : entry->space_maps[i].shift[k - 9];
        put_row(sheet, i);
        put_numbers(sheet, row, COUNT_OF(row));
    }
    put(sheet, "]", "");
    put_key(sheet, "box");
    put_numbers(
        sheet,
        (double[]){box.low[0], box.high[0], box.low[1], box.high[1], box.low[2], box.high[2]}, 6);
    return true;
}

// For a source that failed to load: its `error` stands unless the cause was a 3D entry. This comes
// second because a pipe can be read only once.
static bool put_space(Sheet *sheet, const Options *options, Error *error) {
    Error own = {0};
    const bool ok = error->status == STATUS_BAD_INPUT &&
                    scene_visit_entry(&options->source, put_space_entry, sheet, &own);
    if (sheet->is_space && !ok)
        *error = own;
    return sheet->is_space && ok;
}

static bool put_source(Sheet *sheet, const Options *options, Error *error) {
    const bool changes_scene =
        options->source.override_count > 0 || options->source.entry || options->has_frame;
    if (format_recognises(options->operand))
        return changes_scene
                   ? error_input(error, "--set, --size, --entry and --frame are for a scene, not "
                                        "for a film or picture")
                   : recipe_print_file(options->operand, options->json, &sheet->text, error);
    const bool ok = put_scene(sheet, options, error) || put_space(sheet, options, error);
    put(sheet, "\n}\n", "\n");
    return ok;
}

bool command_info(const Options *options, Error *error) {
    Sheet sheet = {.json = options->json};
    const bool ok = put_source(&sheet, options, error) && command_print(&sheet.text, error);
    buffer_release(&sheet.text);
    return ok;
}
