#include "sweep/sweep.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/cancel.h"
#include "job/output_file.h"
#include "job/workers/pool.h"
#include "sweep/font.h"
#include "sweep/index_file.h"
#include "sweep/index_table.h"
#include "video/choose_format.h"

typedef struct {
    Sweep *sweep;
    ContactSheet sheet;
    const char *notes; // the last that were shown
    bool retryable;    // something failed that another run might manage
} SweepRun;

// A still of one combination at `frame`, fit for the sheet.
static RenderRequest sheet_request(const Sweep *sweep, int index, int frame,
                                   const char *size_override) {
    RenderRequest request = plan_request(&sweep->plan, index, size_override);
    request.format = (FormatParams){.path = sweep->sheet_path, .crf = -1};
    request.frame = frame;
    request.single = true;
    request.repeat = NULL;
    return request;
}

RenderRequest sweep_request(const Sweep *sweep, int index) {
    const RenderRequest *base = &sweep->plan.base;
    return base->format.path ? plan_request(&sweep->plan, index, NULL)
                             : sheet_request(sweep, index, base->frame, NULL);
}

static bool write_index(Sweep *sweep, bool ended, Error *error) {
    Buffer text = index_file_text(&sweep->plan, sweep->sheet_path, ended);
    Path moved = {0};
    const bool ok =
        index_file_write(sweep->index_path, &text, &moved, error) &&
        (!sweep->table_index || index_table_write(&sweep->plan, sweep->table_index, error));
    if (ok && ended && sweep->table_index)
        unlink(sweep->index_path);
    if (ok && *moved.text)
        report_note(&sweep->context.report, "%s listed another sweep, whose index is now %s",
                    sweep->index_path, moved.text);
    buffer_release(&text);
    return ok;
}

static bool start_sheet(const Sweep *sweep, ContactSheet *sheet, Error *error) {
    const SweepPlan *plan = &sweep->plan;
    SheetParams params = {.count = plan->count,
                          .run = plan->axes[plan->axis_count - 1].count,
                          .picture = sweep->picture,
                          .label_lines = plan->axis_count};
    for (const SweepAxis *axis = plan->axes; axis < plan->axes + plan->axis_count; axis++) {
        for (const AxisValue *value = axis->values; value < axis->values + axis->count; value++) {
            const int length = font_length(value->label);
            params.label_length = length > params.label_length ? length : params.label_length;
        }
    }
    if (!sheet_init(sheet, &params, error))
        return false;
    for (int i = 0; i < plan->count; i++) {
        Buffer label = plan_describe(plan, i, "\n");
        sheet_draw_label(sheet, i, buffer_text(&label));
        buffer_release(&label);
    }
    return true;
}

static bool save_sheet(const SweepRun *run, Error *error) {
    const Image *image = &run->sheet.image;
    const char *path = run->sweep->sheet_path;
    char comment[sizeof run->sweep->sheet_comment + 16];
    snprintf(comment, sizeof comment, "%s%s", run->sweep->sheet_comment,
             run->retryable ? "unfinished" : "");
    const FormatParams params = {
        .path = path, .crf = -1, .width = image->width, .height = image->height};
    OutputFormat *format = format_choose(&params, true, error);
    OutputFile file = {0};
    bool ok = format &&
              output_file_open(&file, &(FileParams){format, path, .comment = comment}, NULL, NULL,
                               error) &&
              encoder_write(file.encoder, image, error);
    ok = output_file_close(&file, ok, error);
    format_destroy(format);
    return ok;
}

// Renders the combination afresh, at the size at which the sheet shows it.
static bool draw_thumbnail(const SweepRun *run, RenderContext *context, int index, const Task *full,
                           Buffer *pixels, Error *error) {
    const Sweep *sweep = run->sweep;
    const VideoSettings *video = scene_video(full->scene);
    const FrameSet *frames = &full->frames;
    const int frame =
        sweep->sheet_frame >= 0 ? sweep->sheet_frame : frame_set_at(frames, frames->count / 2);
    const PixelSize size = sheet_fit(&run->sheet, (PixelSize){video->width, video->height});
    char override[48];
    snprintf(override, sizeof override, "video.size=%dx%d", size.width, size.height);
    const RenderRequest request = sheet_request(sweep, index, frame, override);
    Task task;
    Image image = {0};
    const bool ok = task_load(&task, &request, error) &&
                    render_context_configure(context, &task.picture, 1, error) &&
                    render_context_draw(context, frame, &image, error);
    if (ok)
        sheet_shrink_picture(&run->sheet, &image, pixels);
    image_release(&image);
    task_release(&task);
    return ok;
}

// A still is left in `image`.
static bool make_output(RenderContext *context, const Task *task, Image *image, Error *error) {
    bool made;
    // Hours may have passed since sweep_check().
    if (!render_check(task, &made, error))
        return false;
    return made || (task->request.single ? render_still(context, task, image, error)
                                         : render_film(context, task, error));
}

// The frames that a combination adds to the progress bar. A picture for the sheet alone is one.
static int frames_to_draw(const Sweep *sweep, const Combination *combination) {
    if (combination->state == COMBINATION_FAILED)
        return 0;
    return combination->state == COMBINATION_PENDING ? combination->frames
                                                     : sweep->sheet_path != NULL;
}

// Its result is its picture on the sheet.
static bool make(void *user, RenderContext *context, int index, Buffer *result, Error *error) {
    const SweepRun *run = user;
    const Sweep *sweep = run->sweep;
    const Combination *combination = &sweep->plan.combinations[index];
    const long counted = context->report.sweep.done + frames_to_draw(sweep, combination);
    const RenderRequest request = sweep_request(sweep, index);
    Task task;
    Image image = {0};
    bool ok = task_load(&task, &request, error);
    if (ok && combination->state == COMBINATION_PENDING && combination->path)
        ok = make_output(context, &task, &image, error);
    if (ok && sweep->sheet_path && image.planes[0] && image.format == PIXELS_RGBA8)
        sheet_shrink_picture(&run->sheet, &image, result);
    else if (ok && sweep->sheet_path)
        ok = draw_thumbnail(run, context, index, &task, result, error);
    if (!cancel_requested())
        report_sweep_frames(&context->report, counted - context->report.sweep.done, ok);
    image_release(&image);
    task_release(&task);
    return ok;
}

static void show_failure(SweepRun *run, int index) {
    Sweep *sweep = run->sweep;
    Buffer values = plan_describe(&sweep->plan, index, " ");
    report_note(&sweep->context.report, "%s failed: %s", buffer_text(&values),
                sweep->plan.combinations[index].failure);
    buffer_release(&values);
    if (sweep->sheet_path)
        sheet_draw_failure(&run->sheet, index);
}

static bool begin(void *user, int index) {
    SweepRun *run = user;
    Sweep *sweep = run->sweep;
    Report *report = &sweep->context.report;
    const Combination *combination = &sweep->plan.combinations[index];
    Buffer values = plan_describe(&sweep->plan, index, " ");
    if (combination->state == COMBINATION_KEPT)
        report_made(report, combination->path);
    else
        report_combination(report, index + 1, sweep->plan.count, buffer_text(&values));
    buffer_release(&values);
    if (combination->state == COMBINATION_FAILED)
        show_failure(run, index);
    if (frames_to_draw(sweep, combination) == 0)
        return false;
    if (combination->notes && (!run->notes || strcmp(combination->notes, run->notes) != 0))
        report_note(report, "%s", combination->notes);
    run->notes = combination->notes;
    return true;
}

// Fails only if the sweep cannot go on.
static bool end(void *user, int index, const Buffer *result, const Error *failure, Error *error) {
    SweepRun *run = user;
    Sweep *sweep = run->sweep;
    Combination *combination = &sweep->plan.combinations[index];
    if (!failure) {
        if (sweep->sheet_path)
            sheet_paste_picture(&run->sheet, index, result);
        if (combination->state == COMBINATION_PENDING)
            combination->state = COMBINATION_DONE;
        return true;
    }
    run->retryable = true;
    if (failure->status > STATUS_SIGNAL) {
        *error = *failure;
        return false;
    }
    if (!cancel_check(error) || !plan_mark_failed(&sweep->plan, index, failure, error))
        return false;
    show_failure(run, index);
    return true;
}

static bool attempt_all(const SweepRun *run, Pool *pool, Error *error) {
    Sweep *sweep = run->sweep;
    const bool ok = pool_run(pool, error);
    report_abandon(&sweep->context.report);
    if (ok)
        return write_index(sweep, true, error) && (!sweep->sheet_path || save_sheet(run, error));
    Error ignored;
    write_index(sweep, false, &ignored);
    if (!sweep->plan.base.format.path)
        error_append(error, "\nA sweep with only a sheet starts over; one with -o would resume.");
    else if (!strstr(error->message, "command to resume"))
        error_append(error, "\nFinished work is kept. Run the same command to resume.");
    return false;
}

// Workers take whole combinations. Where those are too few, several share each.
static bool run_pool(SweepRun *run, Error *error) {
    Sweep *sweep = run->sweep;
    RenderContext *context = &sweep->context;
    long frames = 0;
    int drawn = 0;
    for (int i = 0; i < sweep->plan.count; i++) {
        frames += frames_to_draw(sweep, &sweep->plan.combinations[i]);
        drawn += frames_to_draw(sweep, &sweep->plan.combinations[i]) > 0;
    }
    report_begin_sweep(&context->report, frames);
    if (!render_context_count_workers(context, &sweep->load, error) ||
        (sweep->sheet_path && !start_sheet(sweep, &run->sheet, error)))
        return false;
    const int at_once = drawn < context->counts.encoders ? drawn : context->counts.encoders;
    const PoolWork work = {sweep->plan.count, run, .draws = drawn > 0, begin, make, end};
    const Path copies = path_format("%s.inputs", sweep->index_path);
    if (drawn > 0 && !snapshot_make_copies(&sweep->plan.files, copies.text, error))
        return false;
    Pool pool;
    const bool ok = pool_start(&pool, context, &work, at_once > 1 ? at_once : 0, error) &&
                    output_prepare(sweep->index_path, error) &&
                    (!sweep->sheet_path || output_prepare(sweep->sheet_path, error)) &&
                    write_index(sweep, false, error) && attempt_all(run, &pool, error);
    pool_release(&pool);
    return ok;
}

bool sweep_run(Sweep *sweep, Error *error) {
    SweepPlan *plan = &sweep->plan;
    bool ok = true;
    if (sweep->sheet_made) {
        report_made(&sweep->context.report, sweep->sheet_path);
        for (int i = 0; i < plan->count; i++)
            if (plan->combinations[i].state == COMBINATION_PENDING)
                plan->combinations[i].state = COMBINATION_KEPT;
    } else {
        SweepRun run = {.sweep = sweep};
        ok = run_pool(&run, error);
        snapshot_remove_copies(&plan->files);
        image_release(&run.sheet.image);
    }
    const int failed = plan_count(plan, COMBINATION_FAILED);
    return ok &&
           (failed == 0 ||
            error_failed(error, "%d of %d combinations failed; %s says why", failed, plan->count,
                         sweep->table_index ? sweep->table_index : sweep->index_path));
}
