#include "job/resume/recorded.h"

#include "job/resume/input_copies.h"

// Shards may be at work on a job that has begun, and then its lock is not to be had.
bool recorded_begin(const Task *task, Error *error) {
    JobDir job = job_dir_of(task);
    const bool ok =
        (job_dir_has_begun(&job, task) ||
         (output_prepare(job.output, error) && lock_take(&job.lock, job.folder.text, 0, 0, error) &&
          job_dir_start(&job, &task->recipe, task->chunk_length, task->request.force, error))) &&
        input_copies_keep(&job, task, error);
    job_dir_release(&job);
    return ok;
}

// Parts of a sequence are jobs of their own, told apart by their frames.
static bool has_these_frames(JobDir *job, const void *text) {
    Error ignored;
    FrameSet asked = {0};
    const bool same =
        !job->part ||
        (text && job_dir_read_manifest(job, &ignored) &&
         frame_set_parse(&asked, text, job->manifest.frames.last + 1, &ignored) &&
         asked.first == job->manifest.frames.first && asked.count == job->manifest.frames.count);
    frame_set_release(&asked);
    return same;
}

static bool find_recipe(const RenderRequest *request, Recipe *recipe, Path *folder, Error *error) {
    JobDir job = {0};
    Error ignored;
    bool ok = true;
    if (job_dir_search(&job, request->format.path, has_these_frames, request->frames)) {
        ok = job_dir_read_manifest(&job, error);
        *folder = job.folder;
        *recipe = job.manifest.recipe;
        job.manifest.recipe = (Recipe){0};
    } else if (job.sequence || !recipe_read(job.output, recipe, &ignored)) {
        recipe_release(recipe);
    }
    job_dir_release(&job);
    return ok;
}

bool recorded_use(RenderRequest *request, RecordedInputs *inputs, Error *error) {
    const Recipe *recipe = &inputs->recipe;
    if (!find_recipe(request, &inputs->recipe, &inputs->files.folder, error))
        return false;
    request->source.text = recipe_value(recipe, RECIPE_TEXT, 0);
    request->source.snapshot = &inputs->files;
    for (int i = 1; recipe_value(recipe, RECIPE_FILE, i) && recipe_value(recipe, RECIPE_TEXT, i);
         i++)
        if (!snapshot_add(&inputs->files, recipe_value(recipe, RECIPE_FILE, i),
                          recipe_value(recipe, RECIPE_TEXT, i), error))
            return false;
    for (int i = 0; recipe_value(recipe, RECIPE_CHECKSUM, i); i++) {
        const Path name = snapshot_checksum_name(recipe_external_name(recipe, i));
        if (!snapshot_add(&inputs->files, name.text, recipe_value(recipe, RECIPE_CHECKSUM, i),
                          error))
            return false;
    }
    return true;
}

void recorded_release(RecordedInputs *inputs) {
    recipe_release(&inputs->recipe);
    snapshot_release(&inputs->files);
}
