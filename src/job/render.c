#include "job/render.h"

#include <unistd.h>

#include "base/cancel.h"
#include "job/output_file.h"
#include "job/resume/job_dir.h"
#include "job/resume/shard.h"
#include "job/sequence_check.h"
#include "job/ticker.h"
#include "job/workers/pipeline.h"

static bool is_chunked(const Task *task) {
    return !task->request.single && task->format->kind != FORMAT_STREAM;
}

bool render_check_params(const Task *task, Error *error) {
    const bool stream = task->format->kind == FORMAT_STREAM;
    if (!is_chunked(task) && (task->request.shard_count > 0 || task->request.chunk > 0))
        return error_input(error,
                           "%s is written in one go, so it takes neither --shard nor --chunk; an "
                           ".mp4 or a sequence of .png files does",
                           stream ? "standard output" : task->request.format.path);
    if (stream && isatty(STDOUT_FILENO))
        return error_input(error, "-o - writes raw video, and standard output is a terminal; pipe "
                                  "it into a player, or redirect it to a file");
    return true;
}

// A frame that cannot be read counts as damaged, and not as another's, if this job made others.
static bool check_frames(const Task *task, bool *made, Error *error) {
    int counts[OUTPUT_UNREADABLE + 1] = {0};
    for (int place = 0; place < task->frames.count; place++) {
        Error refusal;
        const OutputState state =
            task_frame_state(task, frame_set_at(&task->frames, place), &refusal);
        if (state == OUTPUT_OTHER || (state == OUTPUT_UNREADABLE && counts[state] == 0))
            *error = refusal;
        if (state == OUTPUT_OTHER || !cancel_check(error))
            return false;
        counts[state]++;
    }
    *made = counts[OUTPUT_MADE] == task->frames.count;
    return counts[OUTPUT_UNREADABLE] == 0 || counts[OUTPUT_MADE] > 0;
}

static bool check_file(const Task *task, const JobDir *job, bool *made, Error *error) {
    const OutputState state = task_output_state(task, error);
    *made = state == OUTPUT_MADE;
    return state < OUTPUT_OTHER || (job_dir_has_manifest(job) && job_dir_may_replace(job));
}

static bool check_existing(const Task *task, JobDir *job, bool *made, Error *error) {
    if (!job->sequence)
        return check_file(task, job, made, error) &&
               (*made || job_dir_check(job, &task->recipe, error));
    return job_dir_has_manifest(job) ? job_dir_check(job, &task->recipe, error)
                                     : check_frames(task, made, error);
}

bool render_check(const Task *task, bool *made, Error *error) {
    *made = false;
    if (!render_check_params(task, error))
        return false;
    // --force alone is safe in a command that is repeated, so it spares a newer release's work.
    if (task->format->kind == FORMAT_STREAM || (task->request.force && task->request.renderer))
        return true;
    JobDir job = job_dir_of(task);
    const bool ok = job_dir_check_version(&job, error) &&
                    (task->request.force || check_existing(task, &job, made, error));
    job_dir_release(&job);
    return ok;
}

static bool prepare(RenderContext *context, const Task *task, const char *path, Error *error) {
    return render_context_configure(context, &task->picture, task->frames.count, error) &&
           (task->format->kind == FORMAT_STREAM || output_prepare(path, error));
}

bool render_still(RenderContext *context, const Task *task, Image *image, Error *error) {
    const int frame = task->frames.first;
    const Path path = output_frame_path(task->request.format.path, frame);
    if (!prepare(context, task, path.text, error))
        return false;
    // A sweep has a bar of its own.
    const bool alone = context->report.sweep.total == 0;
    Ticker ticker;
    if (alone)
        ticker_start(&ticker, &context->report, path.text);
    const bool ok = render_context_draw(context, frame, image, error) &&
                    output_file_save_frame(task, frame, NULL, image, error);
    if (alone)
        ticker_stop(&ticker);
    return ok;
}

static bool encode_frame(const void *file, const DrawnFrame *drawn, Error *error) {
    return encoder_write(((const OutputFile *)file)->encoder, drawn->image, error);
}

static bool render_whole(RenderContext *context, const Task *task, Error *error) {
    const FileParams params = {.format = task->format, .path = task->request.format.path};
    OutputFile file;
    const FrameRange all = frame_set_range(&task->frames, 0, task->frames.count);
    PipelineWork work = {&task->frames, &all, 1, encode_frame, .user = &file};
    report_begin(&context->report, params.path, 0, task->frames.count);
    bool ok = output_file_open(&file, &params, &task->recipe, NULL, error) &&
              pipeline_run(context, &work, error);
    ok = output_file_close(&file, ok, error);
    if (ok)
        render_context_report_end(context);

    return ok;
}

bool render_count_workers(RenderContext *context, const Task *task, Error *error) {
    const int shards = task->request.shard_count > 0 ? task->request.shard_count : 1;
    const Workload load = workload_of(task->format, (task->frames.count + shards - 1) / shards);
    return render_context_count_workers(context, &load, error);
}

// True if there was nothing to say.
static bool note_misfit(RenderContext *context, const Task *task) {
    Error difference;
    if (!output_is_sequence(task->request.format.path) ||
        sequence_check_neighbours(task, &difference))
        return true;
    report_note(&context->report, "%s", difference.message);
    return false;
}

bool render_film(RenderContext *context, const Task *task, Error *error) {
    if (!prepare(context, task, task->request.format.path, error))
        return false;
    // With --force, a whole sequence removes the frames that a longer one has left.
    const bool replaces_all =
        task->request.force && task->frames.count == scene_video(task->scene)->frames;
    const bool fits = replaces_all || note_misfit(context, task);
    if (!(is_chunked(task) ? shard_render : render_whole)(context, task, error)) {
        report_abandon(&context->report);
        return false;
    }
    // Another part may have been rendered meanwhile.
    if (fits && !replaces_all)
        note_misfit(context, task);
    return true;
}

void render_skip(RenderContext *context, const Task *task) {
    job_dir_tidy(task);
    report_made(&context->report, task->request.format.path);
    note_misfit(context, task);
}
