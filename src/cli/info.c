// `escapement info`: a scene's numbers at one frame, or the recipe in a film or picture.
#include "base/memory.h"
#include "base/text/quote.h"
#include "base/text/text.h"
#include "cli/command.h"
#include "ifs/bounds.h"
#include "ifs/dimension.h"
#include "ifs/disc.h"
#include "ifs/julia.h"
#include "job/workers/worker.h"
#include "recipe/print.h"
#include "video/choose_format.h"

#define BOX_TOLERANCE 1e-7

// Writes each fact once, as a member of a JSON object or as a line for people.
typedef struct {
    Buffer text;
    bool json, is_space;
} InfoPrinter;

static void put(InfoPrinter *out, const char *json, const char *plain) {
    buffer_printf(&out->text, "%s", out->json ? json : plain);
}

static void put_key(InfoPrinter *out, const char *key) {
    const bool is_first = out->text.length == 0;
    put(out, is_first ? "{\n" : ",\n", is_first ? "" : "\n");
    buffer_printf(&out->text, out->json ? "  \"%s\": " : "%-13s", key);
}

// Comes before each item of a list that has a line for each.
static void put_row(InfoPrinter *out, int index) {
    put(out, index ? ",\n    " : "\n    ", index ? "\n             " : "");
}

static void put_number(InfoPrinter *out, double number) {
    if (out->json)
        json_number(&out->text, number + 0.0);
    else if (isfinite(number))
        buffer_printf(&out->text, "%.9g", number + 0.0);
    else
        buffer_printf(&out->text, "none");
}

static void put_numbers(InfoPrinter *out, const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        buffer_printf(&out->text, "%s", i ? ", " : "[");
        put_number(out, numbers[i]);
    }
    buffer_printf(&out->text, "]");
}

static void put_fact(InfoPrinter *out, const char *key, double number) {
    put_key(out, key);
    put_number(out, number);
}

static void put_title(InfoPrinter *out, const char *title) {
    put_key(out, "title");
    if (out->json)
        json_string(&out->text, title);
    else
        text_append_printable(&out->text, title ? title : "none");
}

static void put_center(InfoPrinter *out, Point center) {
    put(out, "{\"center\": ", "center ");
    put_numbers(out, (double[]){center.x, center.y}, 2);
}

static void put_member(InfoPrinter *out, const char *key, double number) {
    buffer_printf(&out->text, out->json ? ", \"%s\": " : ", %s ", key);
    put_number(out, number);
}

static void put_disc(InfoPrinter *out, Disc disc) {
    put_center(out, disc.center);
    put_member(out, "radius", disc.radius);
    put(out, "}", "");
}

static void put_video(InfoPrinter *out, const VideoSettings *video, const LayerState *state) {
    put_title(out, video->title);
    put_key(out, "size");
    buffer_printf(&out->text, out->json ? "[%d, %d]" : "%dx%d", video->width, video->height);
    put_fact(out, "fps", (double)video->fps_numerator / video->fps_denominator);
    put_fact(out, "frames", video->frames);
    put_key(out, "loop");
    put(out, video->loop ? "true" : "false", video->loop ? "yes" : "no");
    put_fact(out, "frame", state->frame);
    put_fact(out, "t", state->t);
    put_key(out, "params");
    put(out, "{", state->param_count ? "" : "none");
    for (int i = 0; i < state->param_count; i++) {
        put_row(out, i);
        buffer_printf(&out->text, out->json ? "\"%s\": " : "%s = ", state->param_names[i]);
        put_number(out, state->param_values[i]);
    }
    put(out, "}", "");
}

static void put_fractal(InfoPrinter *out, const LayerState *state) {
    const Fractal *fractal = &state->fractal;
    put_key(out, "maps");
    put(out, "[", fractal->geometry.kind == GEOMETRY_JULIA ? "none" : "");
    const System *given = &state->given;
    for (int i = 0; i < (given->maps ? given->map_count : state->flame.count); i++) {
        const Affine m = given->maps ? given->maps[i].affine : state->flame.xforms[i].affine;
        put_row(out, i);
        put_numbers(out, (double[]){m.a, m.b, m.c, m.d, m.e, m.f}, 6);
    }
    put(out, "]", "");
    if (fractal->geometry.kind == GEOMETRY_JULIA) {
        put_key(out, "julia");
        put_numbers(out, (double[]){fractal->geometry.julia.x, fractal->geometry.julia.y}, 2);
    }
    put_fact(out, "contraction", given->maps ? system_contraction(given) : NAN);
    put_fact(out, "depth", fractal->depth);
    put_key(out, "disc");
    if (isnan(fractal->disc.radius))
        put_number(out, NAN);
    else
        put_disc(out, fractal->disc);
    put_key(out, "view");
    put_center(out, state->view.center);
    put_member(out, "width", state->view.width);
    put_member(out, "rotate", state->view.rotate);
    put(out, "}", "");
}

// Maps that do not all contract may have no box as they are given, but have one as they are drawn.
static bool put_box(InfoPrinter *out, const LayerState *state, Error *error) {
    Box box = BOX_EMPTY;
    if (state->fractal.geometry.kind == GEOMETRY_JULIA)
        box = julia_box(state->fractal.geometry.julia, AFFINE_IDENTITY);
    else if (state->given.maps && !bounds_box(&state->given, BOX_TOLERANCE, &box, error) &&
             !bounds_box(&state->fractal.geometry.system, BOX_TOLERANCE, &box, error))
        return false;
    put_key(out, "box");
    if (box.xmin <= box.xmax)
        put_numbers(out, (double[]){box.xmin, box.xmax, box.ymin, box.ymax}, 4);
    else
        put_number(out, NAN);
    return true;
}

static bool put_discs(InfoPrinter *out, const System *system, Error *error) {
    Disc ball, *envelope = memory_alloc((size_t)system->map_count, sizeof *envelope, error);
    if (!envelope)
        return false;
    put_key(out, "ball");
    if (system->map_count > 0 && disc_hart_defanti(system, &ball))
        put_disc(out, ball);
    else
        put_number(out, NAN);
    put_key(out, "envelope");
    const bool is_defined = system->map_count > 0 && disc_canright(system, envelope);
    put(out, is_defined ? "[" : "null", is_defined ? "" : "none");
    for (int i = 0; is_defined && i < system->map_count; i++) {
        put_row(out, i);
        put_disc(out, envelope[i]);
    }
    put(out, is_defined ? "]" : "", "");
    free(envelope);
    return true;
}

static bool put_frame(InfoPrinter *out, const VideoSettings *video, const LayerState *state,
                      Error *error) {
    double dimension = NAN;
    if (state->given.maps && !dimension_similarity(&state->given, &dimension, error))
        return false;
    put_video(out, video, state);
    put_fractal(out, state);
    put_fact(out, "dimension", dimension);
    return put_box(out, state, error) && put_discs(out, &state->given, error);
}

// Only a device can compile a shader. With none to be had, the scene passes.
static bool check_shader(const PictureParams *params, const Look *look, Error *error) {
    if (!look->shader_text)
        return true;
    Worker worker = {0};
    Error own = {0};
    const bool is_faulty =
        !worker_open(&worker, NULL, params, &own) && worker.gpu && own.status == STATUS_BAD_INPUT;
    if (is_faulty)
        *error = own;
    worker_release(&worker);
    return !is_faulty;
}

static bool put_loaded(InfoPrinter *out, const Options *options, const Task *task, Error *error) {
    const Scene *scene = task->scene;
    const VideoSettings *video = scene_video(scene);
    LayerState state = {0};
    const bool ok = (options->frame < video->frames ||
                     error_input(error, "there is no frame %d: the film has frames 0 to %d",
                                 options->frame, video->frames - 1)) &&
                    scene_evaluate(scene, options->frame, &state, error) &&
                    check_shader(&task->picture, &state.look, error) &&
                    put_frame(out, video, &state, error);
    if (ok)
        report_note(&(Report){0}, "%s", scene_notes(scene));
    layer_state_release(&state);
    return ok;
}

static bool put_scene(InfoPrinter *out, const Options *options, Error *error) {
    // Loaded as for a sequence of PNG files, which any scene can be, it has `render`'s faults.
    RenderRequest request = {.source = options->source,
                             .quality = options->request.quality,
                             .method = options->request.method,
                             .format = {.path = "%d.png", .crf = -1}};
    request.source.wants_bounds = true;
    Task task;
    const bool ok = task_load(&task, &request, error) && put_loaded(out, options, &task, error);
    task_release(&task);
    return ok;
}

// A 3D entry cannot be drawn, but it can be bounded.
static bool put_space_entry(const Entry *entry, const Genome *genome, void *context, Error *error) {
    (void)genome;
    InfoPrinter *out = context;
    SpaceBox box;
    if (!entry->space_maps)
        return true;
    out->is_space = true;
    if (!bounds_space_box(entry->space_maps, entry->map_count, BOX_TOLERANCE, &box, error)) {
        const Error cause = *error;
        error_set(error, cause.status, entry->map_locations[0], "%s", cause.message);
        return false;
    }
    put_title(out, entry->name);
    put_key(out, "maps");
    put(out, "[", "");
    for (int i = 0; i < entry->map_count; i++) {
        double row[12];
        for (int k = 0; k < COUNT_OF(row); k++)
            row[k] = k < 9 ? entry->space_maps[i].matrix[k / 3][k % 3]
                           : entry->space_maps[i].shift[k - 9];
        put_row(out, i);
        put_numbers(out, row, COUNT_OF(row));
    }
    put(out, "]", "");
    put_key(out, "box");
    put_numbers(
        out, (double[]){box.low[0], box.high[0], box.low[1], box.high[1], box.low[2], box.high[2]},
        6);
    return true;
}

// For a source that failed to load: its `error` stands unless the cause was a 3D entry. This comes
// second because a pipe can be read only once.
static bool put_space(InfoPrinter *out, const Options *options, Error *error) {
    Error own = {0};
    const bool ok = error->status == STATUS_BAD_INPUT &&
                    scene_visit_entry(&options->source, put_space_entry, out, &own);
    if (out->is_space && !ok)
        *error = own;
    return out->is_space && ok;
}

static bool put_source(InfoPrinter *out, const Options *options, Error *error) {
    const bool changes_scene =
        options->source.override_count > 0 || options->source.entry || options->has_frame;
    if (format_recognises(options->operand))
        return changes_scene
                   ? error_input(error, "--set, --size, --entry and --frame are for a scene, not "
                                        "for a film or picture")
                   : recipe_print_file(options->operand, options->json, &out->text, error);
    const bool ok = put_scene(out, options, error) || put_space(out, options, error);
    put(out, "\n}\n", "\n");
    return ok;
}

bool command_info(const Options *options, Error *error) {
    InfoPrinter out = {.json = options->json};
    const bool ok = put_source(&out, options, error) && command_print(&out.text, error);
    buffer_release(&out.text);
    return ok;
}
