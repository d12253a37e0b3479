#include "job/render.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "job/chunked.h"
#include "job/output.h"
#include "job/writer.h"

static const double CHUNK_SECONDS = 2;

// A slideshow's two seconds would be mostly key frames.
enum { CHUNK_FRAMES_MIN = 10 };

static bool is_chunked(const Task *task) {
    const FormatKind kind = format_kind(task->format);
    return !task->order.single && (kind == FORMAT_FILM || kind == FORMAT_IMAGE);
}

int render_chunk_length(const Task *task, const RenderParams *params) {
    const FormatParams *format = &task->order.format;
    const int frames = range_length(task->order.frames);
    if (format_kind(task->format) == FORMAT_IMAGE)
        return 1;
    if (!is_chunked(task))
        return frames;
    const double usual = round(CHUNK_SECONDS * format->fps_numerator / format->fps_denominator);
    return (int)fmin(frames, params->chunk > 0 ? params->chunk : fmax(usual, CHUNK_FRAMES_MIN));
}

// Chunks are dealt round like cards, so that an expensive stretch of film is shared.
bool render_is_dealt(const Task *task, const RenderParams *params, int index) {
    const bool sequence = format_kind(task->format) == FORMAT_IMAGE;
    const int together = sequence && params->chunk > 0 ? params->chunk : 1;
    return params->shard_count == 0 || index / together % params->shard_count == params->shard - 1;
}

bool render_check_params(const Task *task, const RenderParams *params, Error *error) {
    const bool stream = format_kind(task->format) == FORMAT_STREAM;
    if (!is_chunked(task) && (params->shard_count > 0 || params->chunk > 0))
        return error_input(error,
                           "%s is written in one go, so it takes neither --shard nor --chunk; an "
                           ".mp4 or a sequence of .png files does",
                           stream ? "standard output" : task->order.format.path);
    if (stream && isatty(STDOUT_FILENO))
        return error_input(error, "-o - writes raw video, and standard output is a terminal; pipe "
                                  "it into a player, or redirect it to a file");
    return true;
}

// A frame that cannot be read counts as damaged, and not as another's, if this job made others.
static bool check_frames(const Task *task, bool *made, Error *error) {
    int counts[OUTPUT_UNREADABLE + 1] = {0};
    for (int frame = task->order.frames.first; frame <= task->order.frames.last; frame++) {
        Error objection;
        const OutputState state = task_frame_state(task, frame, &objection);
        if (state == OUTPUT_OTHER || (state == OUTPUT_UNREADABLE && counts[state] == 0))
            *error = objection;
        if (state == OUTPUT_OTHER || !cancel_check(error))
            return false;
        counts[state]++;
    }
    *made = counts[OUTPUT_MADE] == range_length(task->order.frames);
    return counts[OUTPUT_UNREADABLE] == 0 || counts[OUTPUT_MADE] > 0;
}

static bool check_file(const Task *task, const Job *job, bool *made, Error *error) {
    const OutputState state =
        output_state(job->output, &task->recipe, range_length(task->order.frames), error);
    *made = state == OUTPUT_MADE;
    return state < OUTPUT_OTHER || (job_has_record(job) && job_may_replace(job));
}

bool render_check(const Task *task, const RenderParams *params, bool *made, Error *error) {
    *made = false;
    if (!render_check_params(task, params, error))
        return false;
    if (params->force || format_kind(task->format) == FORMAT_STREAM)
        return true;
    Job job = {0};
    chunked_name_job(task, &job);
    bool ok;
    if (!job.sequence)
        ok =
            check_file(task, &job, made, error) && (*made || job_check(&job, &task->recipe, error));
    else if (job_has_record(&job))
        ok = job_check(&job, &task->recipe, error);
    else
        ok = check_frames(task, made, error);
    job_release(&job);
    return ok;
}

void render_tidy(const Task *task) {
    Job job = {0};
    Error ignored;
    chunked_name_job(task, &job);
    if (file_exists(job.folder.text) && !lock_is_held(job.folder.text) &&
        lock_take(&job.lock, job.folder.text, 0, 0, &ignored) &&
        job_check(&job, &task->recipe, &ignored))
        job_remove(&job);
    job_release(&job);
}

bool render_still(Studio *studio, const Task *task, Image *image, Error *error) {
    const int frame = task->order.frames.first;
    const Path path = output_frame_path(task->order.format.path, frame);
    return studio_configure(studio, &task->picture, error) &&
           (format_kind(task->format) == FORMAT_STREAM || output_prepare(path.text, error)) &&
           studio_draw(studio, frame, image, error) &&
           writer_save_frame(task, frame, NULL, image, error);
}

static bool take_frame(void *writer, int frame, const Image *image, Error *error) {
    (void)frame;
    return writer_write(writer, image, error);
}

static bool render_whole(Studio *studio, const Task *task, Error *error) {
    const int count = range_length(task->order.frames);
    int *frames = memory_alloc((size_t)count, sizeof *frames, error);
    if (!frames)
        return false;
    for (int i = 0; i < count; i++)
        frames[i] = task->order.frames.first + i;
    const char *path = task->order.format.path;
    const WriterParams params = {.format = task->format, .recipe = &task->recipe};
    Writer writer = {0};
    report_begin(&studio->report, path, 0, count);
    const bool ok = writer_open(&writer, path, &params, error) &&
                    studio_run(studio, frames, count, take_frame, &writer, error) &&
                    writer_commit(&writer, error);
    if (ok)
        studio_report_end(studio);
    writer_release(&writer);
    free(frames);
    return ok;
}

bool render_film(Studio *studio, const Task *task, const RenderParams *params, Error *error) {
    const bool stream = format_kind(task->format) == FORMAT_STREAM;
    const bool ok = studio_configure(studio, &task->picture, error) &&
                    (stream || output_prepare(task->order.format.path, error)) &&
                    (is_chunked(task) ? chunked_render(studio, task, params, error)
                                      : render_whole(studio, task, error));
    if (!ok)
        report_abandon(&studio->report);
    return ok;
}
