#include "cli/command.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "job/resume/origin.h"
#include "job/resume/recorded.h"

bool command_print(Buffer *result, Error *error) {
    bool ok = buffer_check(result, error);
    if (ok && (fwrite(buffer_text(result), 1, result->length, stdout) != result->length ||
               fflush(stdout) != 0))
        ok = error_failed(error, "cannot write to standard output: %s", strerror(errno));
    buffer_release(result);
    return ok;
}

RenderRequest command_request(const Options *options, const char *path, bool single) {
    RenderRequest request = options->request;
    request.source = options->source;
    request.format.path = path;
    request.single = single;
    request.frame = options->frame;
    return request;
}

bool command_run_task(const Options *options, const char *path, bool single, TaskCommand *work,
                      Error *error) {
    RenderRequest request = command_request(options, path, single);
    // A job may be begun on a machine that lacks its encoder.
    request.format.probe = !options->begin;
    RenderContext context = command_context(options);
    Task task = {0};
    RecordedInputs inputs = {0};
    SoundAnalysis analysis = {0};
    request.source.analysis = &analysis;
    bool ok = !options->recorded || recorded_use(&request, &inputs, error);
    // A still replaces its file, and so has nothing to go on with.
    ok = ok &&
         (single ? task_load(&task, &request, error) : origin_load_task(&task, &request, error));
    if (ok) {
        report_note(&context.report, "%s", buffer_text(&task.notes));
        origin_note(&context.report, path, &request, task.request.version->number);
    }
    ok = ok && (options->begin || render_count_workers(&context, &task, error)) &&
         work(&context, &task, options, error);
    render_context_release(&context);
    task_release(&task);
    sound_analysis_release(&analysis);
    recorded_release(&inputs);
    return ok;
}

RenderContext command_context(const Options *options) {
    return (RenderContext){.request = options->workers, .report = {.style = options->progress}};
}
