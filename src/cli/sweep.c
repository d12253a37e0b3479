#include <libavutil/avstring.h>
#include <string.h>
#include <strings.h>

#include "base/text/text.h"
#include "cli/command.h"
#include "sweep/check.h"
#include "sweep/index_file.h"
#include "sweep/index_table.h"
#include "sweep/table_axes.h"
#include "video/choose_format.h"

static bool has_extension(const char *path, const char *extension) {
    return strcasecmp(path_extension(path), extension) == 0;
}

// GIF and WebP hold either a film or a still.
static bool makes_stills(const Options *options) {
    const char *path = options->output;
    if (!path || output_is_sequence(path))
        return !path;
    return has_extension(path, ".png") || has_extension(path, ".exr") ||
           has_extension(path, ".jpg") || has_extension(path, ".jpeg") ||
           has_extension(path, ".npy") ||
           (options->has_frame && (has_extension(path, ".gif") || has_extension(path, ".webp")));
}

static bool check_options(const Options *options, Error *error) {
    const FormatParams *format = &options->request.format;
    const bool stills = makes_stills(options);
    if (!options->output && !options->sheet)
        return error_input(error, "sweep needs files to write, as in -o 'z-{D}.png', or a --sheet");
    if (options->output && strcmp(options->output, "-") == 0)
        return error_input(error, "a sweep writes files, and cannot write to standard output");
    if (options->sheet &&
        (!has_extension(options->sheet, ".png") || output_is_sequence(options->sheet)))
        return error_input(error, "--sheet %s: the sheet is one .png file", options->sheet);
    if (stills && (options->request.frames || options->request.chunk > 0 ||
                   options->request.chunk_seconds > 0))
        return error_input(error, "--frames and --chunk are for films; stills take --frame");
    if (options->index && (format_recognises(options->index) ||
                           av_match_name(path_extension(options->index),
                                         ".html,.htm,.xhtml,.xml,.md,.pdf,.tsv,.xls,.xlsx,.ods")))
        return error_input(error,
                           "--index %s: an index cannot be a %s file; name a .json or a .csv",
                           options->index, path_extension(options->index));
    if (stills && options->request.repeat)
        return error_input(error, "--repeat is for films");
    if (options->table && options->index && path_same(options->table, options->index))
        return error_input(error, "names collide: %s is both the table and the index",
                           options->index);
    if (!stills && options->has_frame && !options->sheet)
        return error_input(error, "--frame is for stills and the sheet; films take --frames");
    if (!options->output && (format->codec || format->preset || format->crf >= 0 || format->bits ||
                             format->plays || format->option_count))
        return error_input(error, "the encoder's options are for the files of -o, not the sheet");
    return options->table || options->varied.count > 0 ||
           error_input(
               error, "sweep needs something to vary, as in: --vary D=1.2,1.5 or --table runs.csv");
}

static Path index_path(const Options *options) {
    if (options->index)
        return has_extension(options->index, ".csv") ? index_table_companion(options->index)
                                                     : path_format("%s", options->index);
    if (!options->output)
        return path_format("%.*s.json", (int)(path_extension(options->sheet) - options->sheet),
                           options->sheet);
    const char *template = options->output, *brace = strchr(template, '{');
    const char *end = brace ? brace : path_base(template);
    return path_format("%.*sindex.json", (int)(end - template), template);
}

static Buffer list_plan(const SweepPlan *plan) {
    Buffer out = {0};
    for (int i = 0; i < plan->count; i++) {
        const Combination *combination = &plan->combinations[i];
        if (combination->path) {
            text_append_printable(&out, combination->path);
            buffer_printf(&out, "  ");
        }
        Buffer line = plan_describe(plan, i, " ");
        if (combination->state == COMBINATION_KEPT)
            buffer_printf(&line, "  (already made)");
        else if (combination->failure)
            buffer_printf(&line, "  (cannot be rendered: %s)", combination->failure);
        text_append_printable(&out, buffer_text(&line));
        buffer_printf(&out, "\n");
        buffer_release(&line);
    }
    return out;
}

static bool print_plan(const Sweep *sweep, bool json, Error *error) {
    const SweepPlan *plan = &sweep->plan;
    const bool ended = plan_count(plan, COMBINATION_PENDING) == 0;
    Buffer out = json ? index_file_text(plan, sweep->sheet_path, ended) : list_plan(plan);
    return command_print(&out, error);
}

static bool run(Sweep *sweep, const Options *options, Error *error) {
    const SweepPlan *plan = &sweep->plan;
    const bool ok = sweep_run(sweep, error);
    if (ok && options->progress != PROGRESS_NONE)
        report_note(&sweep->context.report, "%d rendered, %d already made; the index is %s",
                    plan_count(plan, COMBINATION_DONE), plan_count(plan, COMBINATION_KEPT),
                    sweep->table_index ? sweep->table_index : sweep->index_path);
    Error ignored;
    return (!options->json || print_plan(sweep, true, ok ? error : &ignored)) && ok;
}

bool command_sweep(const Options *options, Error *error) {
    if (!check_options(options, error))
        return false;
    const RenderRequest base = command_request(options, options->output, makes_stills(options));
    const Path index = index_path(options);
    Sweep sweep = {.context = command_context(options),
                   .index_path = index.text,
                   .table_index = options->index && has_extension(options->index, ".csv")
                                      ? options->index
                                      : NULL,
                   .sheet_path = options->sheet,
                   .sheet_frame = options->has_frame ? options->frame : -1};
    const bool ok =
        plan_init(&sweep.plan, &base, error) &&
        (!options->table ||
         table_axes_add(&sweep.plan, options->table, &sweep.context.report, error)) &&
        plan_complete(&sweep.plan, options->varied.items, options->varied.count, error) &&
        sweep_check(&sweep, error) &&
        (options->dry_run ? print_plan(&sweep, options->json, error) : run(&sweep, options, error));
    render_context_release(&sweep.context);
    plan_release(&sweep.plan);
    return ok;
}
