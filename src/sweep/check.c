#include "sweep/check.h"

#include <stdio.h>
#include <string.h>

#include "job/resume/origin.h"
#include "sweep/sweep_origin.h"
#include "video/probe.h"

// Checking this many takes long enough to mention.
enum { MANY = 100 };

typedef struct {
    Sweep *sweep;
    IndexHeading index; // of the last sweep here
    int probed;         // combinations whose encoder has been tried
    Recipe all;         // the fingerprint of every combination
} SweepCheck;

static bool refuse(const SweepPlan *plan, int index, const char *message, Error *error) {
    Buffer values = plan_describe(plan, index, " ");
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%.800s\n(with %.200s; nothing was rendered)",
              message, buffer_text(&values));
    buffer_release(&values);
    return false;
}

static bool load_task(SweepCheck *check, int index, Task *task, Error *error) {
    RenderRequest request = sweep_request(check->sweep, index);
    request.format.probe = index == check->probed;
    check->probed += request.format.probe;
    const int usual = check->sweep->plan.renderer;
    if (check->sweep->plan.base.format.path)
        return origin_load_task(task, &request, usual, error);
    request.renderer = usual;
    return task_load(task, &request, error);
}

// No encoder can be probed once the driver's threads run, so those still to come are probed first.
// A refusal is kept for its combination's turn.
static bool probe_remaining(SweepCheck *check, Error *error) {
    SweepPlan *plan = &check->sweep->plan;
    bool ok = true;
    for (int i = check->probed; ok && i < plan->count; i++) {
        Task task;
        ok = load_task(check, i, &task, error) ||
             (error->status == STATUS_BAD_INPUT && plan_mark_failed(plan, i, error, error));
        task_release(&task);
    }
    return ok;
}

// Only the driver can find a fault in a shader.
static bool check_shader(SweepCheck *check, const Task *task, Error *error) {
    FrameState state = {0};
    const bool ok =
        scene_evaluate(task->picture.scene, task->request.frames.first, &state, error) &&
        (!state.look.shader_text ||
         (probe_remaining(check, error) &&
          render_context_configure(&check->sweep->context, &task->picture, error)));
    frame_state_release(&state);
    return ok;
}

static bool load(SweepCheck *check, int index, Task *task, Error *error) {
    const Sweep *sweep = check->sweep;
    if (sweep->plan.combinations[index].failure)
        return error_input(error, "%s", sweep->plan.combinations[index].failure);
    if (!load_task(check, index, task, error))
        return false;
    const int frames = scene_video(task->picture.scene)->frames;
    if (sweep->sheet_frame >= frames)
        return error_input(error, "there is no frame %d: the film has frames 0 to %d",
                           sweep->sheet_frame, frames - 1);
    int files;
    scene_files(task->picture.scene, &files);
    return files == 1 || check_shader(check, task, error);
}

// --force would otherwise make a sweep that was cut short begin again.
static bool check_output(const SweepCheck *check, const Task *task, bool *made, Error *error) {
    if (!render_check(task, made, error))
        return false;
    Task unforced = *task;
    unforced.request.force = false;
    Error ignored;
    if (task->request.force && !check->index.ended && !render_check(&unforced, made, &ignored))
        *made = false;
    return true;
}

static bool takes_every_entry(const SweepPlan *plan) {
    for (int axis = 0; axis < plan->axis_count; axis++)
        if (plan->axes[axis].every_entry)
            return true;
    return false;
}

static bool check_combination(SweepCheck *check, int index, Error *error) {
    Sweep *sweep = check->sweep;
    Combination *combination = &sweep->plan.combinations[index];
    Task task = {0};
    Error failure;
    bool ok, made = false;
    if (load(check, index, &task, &failure)) {
        if (sweep->picture.width == 0)
            sweep->picture = (PixelSize){task.request.format.width, task.request.format.height};
        combination->renderer = task.picture.renderer;
        recipe_add(&check->all, RECIPE_TEXT, recipe_value(&task.recipe, RECIPE_FINGERPRINT, 0));
        ok = !combination->path || check_output(check, &task, &made, error);
        if (ok && made)
            combination->state = COMBINATION_KEPT;
    } else if (failure.status != STATUS_BAD_INPUT) {
        *error = failure;
        ok = false;
    } else {
        ok = takes_every_entry(&sweep->plan)
                 ? plan_mark_failed(&sweep->plan, index, &failure, error)
                 : refuse(&sweep->plan, index, failure.message, error);
    }
    task_release(&task);
    return ok;
}

// Whether any combination that differs from this one only in its entry can be rendered.
static bool suits_some_entry(const SweepPlan *plan, int index) {
    int stride = 1, axis = plan->axis_count - 1;
    for (; !plan->axes[axis].every_entry; axis--)
        stride *= plan->axes[axis].count;
    const int count = plan->axes[axis].count, first = index - index / stride % count * stride;
    for (int i = 0; i < count; i++)
        if (plan->combinations[first + i * stride].state != COMBINATION_FAILED)
            return true;
    return false;
}

static bool check_index(SweepCheck *check, Error *error) {
    const Sweep *sweep = check->sweep;
    Buffer start = {0};
    Error ignored;
    check->index = (IndexHeading){.ended = true, .renderer = RENDERER_VERSION};
    const bool ours = file_read(sweep->index_path, PLAN_HEADING_MAX, &start, &ignored) &&
                      plan_recognise_index(buffer_text(&start), &check->index);
    buffer_release(&start);
    const RenderRequest *base = &sweep->plan.base;
    if (check->index.renderer > RENDERER_VERSION && !check->index.ended &&
        !(base->force && base->renderer))
        return error_input(error,
                           "%s is the index of an unfinished sweep of renderer %d, and this "
                           "release has only those up to %d\nFinish it with the release that "
                           "began it. To discard it instead, add --force --renderer %d.",
                           sweep->index_path, check->index.renderer, RENDERER_VERSION,
                           RENDERER_VERSION);
    if (check->index.renderer < 1 || check->index.renderer > RENDERER_VERSION)
        check->index.renderer = RENDERER_VERSION;
    return ours || base->force || !file_exists(sweep->index_path) ||
           error_input(error,
                       "%s already exists, and is not a sweep's index\n"
                       "Name another file with --index, or add --force to replace it.",
                       sweep->index_path);
}

// A sheet that sums up a template's files is redrawn whenever they are. Alone, it is an output.
static bool check_sheet(SweepCheck *check, Error *error) {
    Sweep *sweep = check->sweep;
    const char *template = sweep->plan.base.format.path;
    if (!recipe_seal(&check->all, error))
        return false;
    snprintf(sweep->sheet_comment, sizeof sweep->sheet_comment, "escapement-sheet 1 %s\n",
             template ? path_base(template) : recipe_value(&check->all, RECIPE_FINGERPRINT, 0));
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
    int oldest = plan->renderer;
    for (int i = 0; i < plan->count; i++)
        if (plan->combinations[i].renderer && plan->combinations[i].renderer < oldest)
            oldest = plan->combinations[i].renderer;
    return oldest;
}

bool sweep_check(Sweep *sweep, Error *error) {
    SweepPlan *plan = &sweep->plan;
    SweepCheck check = {.sweep = sweep};
    bool ok = check_names(sweep, error) && check_index(&check, error);
    if (ok && plan->count >= MANY && sweep->context.report.style != PROGRESS_NONE)
        report_note(&sweep->context.report, "checking %d combinations", plan->count);
    if (ok)
        plan->renderer = sweep_origin(sweep, check.index);
    for (int i = 0; ok && i < plan->count; i++)
        ok = check_combination(&check, i, error);
    // What no entry can be rendered with is a fault of the command.
    for (int i = 0; ok && i < plan->count; i++)
        if (plan->combinations[i].state == COMBINATION_FAILED && !suits_some_entry(plan, i))
            ok = refuse(plan, i, plan->combinations[i].failure, error);
    ok = ok && (!sweep->sheet_path || check_sheet(&check, error));
    if (ok)
        origin_note(&sweep->context.report, "the sweep", &plan->base, oldest_renderer(plan));
    recipe_release(&check.all);
    return ok;
}
