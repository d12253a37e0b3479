#include "sweep/check.h"

#include <stdio.h>
#include <string.h>

#include "job/resume/origin.h"
#include "sweep/index_file.h"
#include "sweep/index_table.h"
#include "sweep/survey.h"
#include "sweep/sweep_origin.h"
#include "video/probe.h"

// Checking this many takes long enough to mention.
enum { MANY = 100 };

// Whether any combination that differs from this one only in its entry can be rendered.
static bool suits_some_entry(const SweepPlan *plan, int index) {
    int axis = plan->axis_count - 1;
    while (!plan->axes[axis].every_entry)
        axis--;
    const int stride = plan_stride(plan, axis);
    const int count = plan->axes[axis].count, first = index - index / stride % count * stride;
    for (int i = 0; i < count; i++)
        if (plan->combinations[first + i * stride].state != COMBINATION_FAILED)
            return true;
    return false;
}

// Another sweep may have been here since this one was stopped.
static void read_spare_heading(const Sweep *sweep, IndexHeading *heading) {
    Buffer text = index_file_text(&sweep->plan, sweep->sheet_path, false);
    const Path spare = index_file_spare_path(sweep->index_path, buffer_text(&text));
    index_file_read_heading(spare.text, heading);
    buffer_release(&text);
}

static bool check_index(const Sweep *sweep, IndexHeading *index, Error *error) {
    *index = (IndexHeading){.ended = true, .renderer = OUTPUT_VERSION_NEWEST};
    const char *path = sweep->table_index ? sweep->table_index : sweep->index_path;
    // An index in JSON may have any name.
    const bool ours =
        index_file_read_heading(path, index) || (sweep->table_index && index_table_recognise(path));
    index_file_read_heading(sweep->index_path, index);
    read_spare_heading(sweep, index);
    const RenderRequest *base = &sweep->plan.base;
    if (index->renderer > OUTPUT_VERSION_NEWEST && !index->ended &&
        !(base->force && base->renderer))
        return error_input(error,
                           "%s is the index of an unfinished sweep of renderer %d, and this "
                           "release has only those up to %d\nFinish it with the release that "
                           "began it. To discard it instead, add --force --renderer %d.",
                           sweep->index_path, index->renderer, OUTPUT_VERSION_NEWEST,
                           OUTPUT_VERSION_NEWEST);
    if (index->renderer < 1 || index->renderer > OUTPUT_VERSION_NEWEST)
        index->renderer = OUTPUT_VERSION_NEWEST;
    return ours || base->force || !file_exists(path) ||
           error_input(error,
                       "%s already exists, and is not a sweep's index\n"
                       "Name another file with --index, or add --force to replace it.",
                       path);
}

// A sheet that sums up a template's files is redrawn whenever they are. Alone, it is an output.
static bool check_sheet(Sweep *sweep, Recipe *all, Error *error) {
    const char *template = sweep->plan.base.format.path;
    if (!recipe_seal(all, error))
        return false;
    snprintf(sweep->sheet_comment, sizeof sweep->sheet_comment, "escapement-sheet 1 %s\n",
             template ? path_base(template) : recipe_value(all, RECIPE_FINGERPRINT, 0));
    if (sweep->plan.base.force || !file_exists(sweep->sheet_path))
        return true;
    Buffer comment = {0};
    Error ignored;
    int frames;
    const bool ours =
        probe_comment(sweep->sheet_path, &comment, &ignored) &&
        strncmp(buffer_text(&comment), sweep->sheet_comment, strlen(sweep->sheet_comment)) == 0;
    sweep->sheet_made = ours && !template && comment.length == strlen(sweep->sheet_comment) &&
                        probe_frames(sweep->sheet_path, &frames, &ignored);
    buffer_release(&comment);
    return ours || error_input(error,
                               "%s already exists, and is not this sweep's sheet\n"
                               "Add --force to replace it.",
                               sweep->sheet_path);
}

static bool check_names(const Sweep *sweep, Error *error) {
    const SweepPlan *plan = &sweep->plan;
    const char *sheet = sweep->sheet_path ? sweep->sheet_path : "";
    if (*sheet && plan->count > SHEET_CELLS_MAX)
        return error_input(error, "a sheet holds up to %d pictures, not %d", SHEET_CELLS_MAX,
                           plan->count);
    if (path_same(sheet, sweep->index_path))
        return error_input(error, "names collide: %s is both the sheet and the index", sheet);
    for (int i = 0; i < plan->count; i++) {
        const char *path = plan->combinations[i].path;
        if (path && (path_same(path, sheet) || path_same(path, sweep->index_path)))
            return error_input(error, "names collide: %s is an output, and the sheet or index too",
                               path);
    }
    return output_check_name(sheet, error);
}

static int oldest_renderer(const SweepPlan *plan) {
    int oldest = plan->base.version->number;
    for (int i = 0; i < plan->count; i++)
        if (plan->combinations[i].version && plan->combinations[i].version->number < oldest)
            oldest = plan->combinations[i].version->number;
    return oldest;
}

bool sweep_check(Sweep *sweep, Error *error) {
    SweepPlan *plan = &sweep->plan;
    IndexHeading index; // of the last sweep here
    Recipe all = {0};   // the fingerprint of every combination
    bool ok = check_names(sweep, error) && check_index(sweep, &index, error);
    if (ok && plan->count >= MANY && sweep->context.report.style != PROGRESS_NONE)
        report_note(&sweep->context.report, "checking %d combinations", plan->count);
    if (ok)
        plan->base.version = sweep_origin(sweep, index);
    ok = ok && survey_run(sweep, index.ended, &all, error);
    // What no entry can be rendered with is a fault of the command.
    for (int i = 0; ok && i < plan->count; i++)
        if (plan->combinations[i].state == COMBINATION_FAILED && !suits_some_entry(plan, i))
            ok = plan_refuse(plan, i, plan->combinations[i].failure, error);
    ok = ok && (!sweep->sheet_path || check_sheet(sweep, &all, error));
    if (ok)
        origin_note(&sweep->context.report, "the sweep", &plan->base, oldest_renderer(plan));
    recipe_release(&all);
    return ok;
}
