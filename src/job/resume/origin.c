#include "job/resume/origin.h"

#include "base/cancel.h"
#include "base/text/text.h"
#include "job/resume/job_dir.h"
#include "video/choose_format.h"

// What shows that an output version began a job. Each outweighs those before it.
typedef enum {
    TRACE_NONE,
    TRACE_OTHER_FRAME, // of the same sequence, outside the task's frames
    TRACE_OTHER_PART,  // an unfinished job for other frames of the same sequence
    TRACE_OUTPUT,      // the film, or one of the task's frames
    TRACE_MANIFEST,
} Trace;

static bool is_own(OutputState state) {
    return state == OUTPUT_MADE || state == OUTPUT_UNFINISHED;
}

static bool drew_any(const Task *task, bool own_frames) {
    Error ignored;
    FrameSet all = {0};
    bool drew = false;
    output_list_frames(task->request.format.path, &all, &ignored);
    for (int place = 0; place < all.count && !drew && cancel_check(&ignored); place++) {
        const int frame = frame_set_at(&all, place);
        drew = frame_set_has(&task->frames, frame) == own_frames &&
               is_own(task_frame_state(task, frame, &ignored));
    }
    frame_set_release(&all);
    return drew;
}

static bool drew_output(const Task *task) {
    Error ignored;
    return output_is_sequence(task->request.format.path)
               ? drew_any(task, true)
               : is_own(task_output_state(task, &ignored));
}

// Whether the job is the task's in all but its frames.
static bool is_part(JobDir *job, const void *context) {
    const Task *task = context;
    Recipe recipe = {0};
    Error ignored;
    const bool same = job_dir_read_manifest(job, &ignored) &&
                      task_recipe(task, &job->manifest.frames, &recipe, &ignored) &&
                      recipe_same(&job->manifest.recipe, &recipe);
    recipe_release(&recipe);
    return same;
}

static Trace trace_in_sequence(const Task *task) {
    JobDir job = {0};
    const bool has_part = job_dir_search(&job, task->request.format.path, is_part, task);
    job_dir_release(&job);
    if (has_part)
        return TRACE_OTHER_PART;
    return drew_any(task, false) ? TRACE_OTHER_FRAME : TRACE_NONE;
}

// `*settled` says that no other version can have left a weightier one.
static Trace find_trace(const Task *task, bool *settled) {
    JobDir job = job_dir_of(task);
    Trace trace = TRACE_NONE;
    if (job_dir_has_begun(&job, task))
        trace = TRACE_MANIFEST;
    else if (!task->request.force && drew_output(task))
        trace = TRACE_OUTPUT;
    else if (job.sequence)
        trace = trace_in_sequence(task);
    *settled = trace == TRACE_MANIFEST || (trace == TRACE_OUTPUT && !job_dir_has_manifest(&job));
    job_dir_release(&job);
    return trace;
}

// A quick look, which saves loading a new job's scene once for each version.
static bool may_have_begun(const RenderRequest *request) {
    const char *path = request->format.path;
    JobDir job = {0};
    FrameSet frames = {0};
    Error ignored;
    const bool may =
        job_dir_find(&job, path) ||
        (output_is_sequence(path) ? !output_list_frames(path, &frames, &ignored) || frames.count > 0
                                  : !request->force && file_exists(path));
    frame_set_release(&frames);
    job_dir_release(&job);
    return may;
}

// Versions may differ in what they refuse, so a failure of the usual one does not end the search.
static bool load_best(Task *task, const RenderRequest *request, Trace *best, Error *error) {
    bool settled = false, ok = task_load(task, request, error);
    *best = ok ? find_trace(task, &settled) : TRACE_NONE;
    const OutputVersion *usual = task->request.version, *version;
    for (int i = 0; !settled && (version = output_version_at(i)); i++) {
        const bool is_alike = version->compares_in_turn && ok && !scene_has_chain(task->scene);
        if (version == usual || is_alike ||
            (request->renderer && version->number != request->renderer))
            continue;
        RenderRequest instead = *request;
        instead.version = version;
        Task other;
        Error ignored;
        const Trace trace =
            task_load(&other, &instead, &ignored) ? find_trace(&other, &settled) : TRACE_NONE;
        if (trace > *best) {
            task_release(task);
            *task = other;
            *best = trace;
            ok = true;
        } else {
            task_release(&other);
        }
    }
    return cancel_check(error) && ok;
}

bool origin_load_task(Task *task, const RenderRequest *request, Error *error) {
    if (format_recognises(request->source.path) || !may_have_begun(request))
        return task_load(task, request, error);
    // The scene may come from a pipe, which can be read only once.
    RenderRequest once = *request;
    Buffer text = {0};
    Trace trace;
    *task = (Task){0};
    bool ok = once.source.text || text_read(once.source.path, &text, error);
    if (!once.source.text)
        once.source.text = buffer_text(&text);
    ok = ok && load_best(task, &once, &trace, error);
    task->request.source.text = request->source.text;
    buffer_release(&text);
    return ok;
}

const OutputVersion *origin_find(const RenderRequest *request) {
    if (!may_have_begun(request))
        return NULL;
    Task task;
    Trace trace;
    Error ignored;
    const bool found = load_best(&task, request, &trace, &ignored) && trace > TRACE_NONE;
    const OutputVersion *version = found ? task.request.version : NULL;
    task_release(&task);
    return version;
}

void origin_note(Report *report, const char *what, const RenderRequest *asked, int renderer) {
    if (!asked->renderer && renderer != OUTPUT_VERSION_NEWEST)
        report_note(report,
                    "%s began with renderer %d, and keeps it; `--force --renderer %d` draws it "
                    "afresh with the newest",
                    what, renderer, OUTPUT_VERSION_NEWEST);
}
