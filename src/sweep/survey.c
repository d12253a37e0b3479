#include "sweep/survey.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/process/resources.h"
#include "ifs/dimension.h"
#include "job/resume/origin.h"
#include "job/workers/pool.h"

// A process is worth forking for this many combinations.
enum { COMBINATIONS_PER_PROCESS = 4 };

// What is learnt of one combination. In a result, texts follow, each ended by a zero: its scene's
// notes, and the name and text of each file that the process had not read before. If it is
// `blocked`, the Error that says why follows instead.
typedef struct {
    bool made, has_shader;
    bool blocked; // by what is under its output's name
    const OutputVersion *version;
    int frames;
    double dimension;
    PixelSize size;
    Workload load;
    Fingerprint fingerprint;
} Findings;

typedef struct {
    Sweep *sweep;
    bool ended;
    Findings *findings;
    int refused; // the first combination that refuses the sweep, or the count
    Error refusal;
} Survey;

static bool load_task(const Sweep *sweep, int index, bool probe, Task *task, Error *error) {
    RenderRequest request = sweep_request(sweep, index);
    request.format.probe = probe;
    return (sweep->plan.base.format.path ? origin_load_task : task_load)(task, &request, error);
}

static bool check_scene(const Sweep *sweep, const Task *task, Findings *found, Error *error) {
    const int frames = scene_video(task->scene)->frames;
    if (sweep->sheet_frame >= frames)
        return error_input(error, "there is no frame %d: the film has frames 0 to %d",
                           sweep->sheet_frame, frames - 1);
    int files;
    scene_files(task->scene, &files);
    LayerState state = {0};
    found->dimension = NAN;
    const bool ok =
        (files == 1 && !sweep->table_index) ||
        (scene_evaluate(task->scene, task->frames.first, &state, error) &&
         (!state.given.maps || dimension_similarity(&state.given, &found->dimension, error)));
    found->has_shader = state.look.shader_text != NULL;
    layer_state_release(&state);
    return ok;
}

// --force would otherwise make a sweep that was cut short begin again.
static bool check_output(const Survey *survey, const Task *task, bool *made, Error *error) {
    if (!render_check(task, made, error))
        return false;
    Task unforced = *task;
    unforced.request.force = false;
    Error ignored;
    if (task->request.force && !survey->ended && !render_check(&unforced, made, &ignored))
        *made = false;
    return true;
}

static void append_text(Buffer *result, const char *text) {
    buffer_append(result, text, strlen(text) + 1);
}

static bool keep_text(Snapshot *snapshot, const char *name, const char *text, Buffer *result,
                      Error *error) {
    if (snapshot_find(snapshot, name))
        return true;
    append_text(result, name);
    append_text(result, text);
    return snapshot_add(snapshot, name, text, error);
}

static bool keep_files(Snapshot *snapshot, const Scene *scene, Buffer *result, Error *error) {
    int count;
    const SceneFile *files = scene_files(scene, &count);
    bool ok = true;
    for (const SceneFile *file = files + 1; ok && file < files + count; file++) {
        const Path checksum = snapshot_checksum_name(file->name),
                   source = snapshot_source_name(file->name);
        ok = file->text ? keep_text(snapshot, file->name, file->text, result, error)
                        : keep_text(snapshot, checksum.text, file->checksum.text, result, error) &&
                              keep_text(snapshot, source.text, file->path, result, error);
    }
    return ok;
}

static bool examine(void *user, RenderContext *context, int index, Buffer *result, Error *error) {
    (void)context;
    const Survey *survey = user;
    const Sweep *sweep = survey->sweep;
    Task task = {0};
    Findings found = {0};
    bool ok =
        load_task(sweep, index, true, &task, error) && check_scene(sweep, &task, &found, error);
    if (ok) {
        found.blocked = sweep->plan.combinations[index].path &&
                        !check_output(survey, &task, &found.made, error);
        found.version = task.request.version;
        found.frames = task.frames.count;
        found.size = (PixelSize){task.request.format.width, task.request.format.height};
        found.load =
            workload_of(task.format, found.made ? sweep->sheet_path != NULL : found.frames);
        snprintf(found.fingerprint.text, sizeof found.fingerprint.text, "%s",
                 recipe_value(&task.recipe, RECIPE_FINGERPRINT, 0));
        buffer_append(result, (const char *)&found, sizeof found);
    }
    if (found.blocked) {
        buffer_append(result, (const char *)error, sizeof *error);
    } else if (ok) {
        append_text(result, buffer_text(&task.notes));
        ok = keep_files(&survey->sweep->plan.files, task.scene, result, error);
    }
    task_release(&task);
    return ok;
}

static bool takes_every_entry(const SweepPlan *plan) {
    for (int axis = 0; axis < plan->axis_count; axis++)
        if (plan->axes[axis].every_entry)
            return true;
    return false;
}

// Combinations end in any order, and the first to be refused is the one to name.
static bool refuse(Survey *survey, int index, const Error *refusal) {
    if (index < survey->refused) {
        survey->refused = index;
        survey->refusal = *refusal;
    }
    return false;
}

static bool record_failure(Survey *survey, int index, const Error *failure, Error *error) {
    SweepPlan *plan = &survey->sweep->plan;
    if (failure->status != STATUS_BAD_INPUT)
        return refuse(survey, index, failure);
    if (takes_every_entry(plan))
        return plan_mark_failed(plan, index, failure, error);
    plan_refuse(plan, index, failure->message, error);
    return refuse(survey, index, error);
}

static const char *next_text(const char *text) {
    return text + strlen(text) + 1;
}

static bool record(void *user, int index, const Buffer *result, const Error *failure,
                   Error *error) {
    Survey *survey = user;
    if (failure)
        return record_failure(survey, index, failure, error);
    Combination *combination = &survey->sweep->plan.combinations[index];
    Findings *found = &survey->findings[index];
    memcpy(found, result->data, sizeof *found);
    if (found->blocked) {
        memcpy(error, result->data + sizeof *found, sizeof *error);
        return refuse(survey, index, error);
    }
    combination->version = found->version;
    combination->frames = found->frames;
    combination->dimension = found->dimension;
    combination->state = found->made ? COMBINATION_KEPT : COMBINATION_PENDING;
    const char *notes = result->data + sizeof *found;
    for (const char *name = next_text(notes); name < result->data + result->length;
         name = next_text(next_text(name)))
        if (!snapshot_add(&survey->sweep->plan.files, name, next_text(name), error))
            return false;
    combination->notes = *notes ? memory_copy_text(notes, error) : NULL;
    return !*notes || combination->notes;
}

static bool has_shader(void *user, int index) {
    return ((const Survey *)user)->findings[index].has_shader;
}

// Only the driver can find a fault in a shader.
static bool try_shader(void *user, RenderContext *context, int index, Buffer *result,
                       Error *error) {
    (void)result;
    Task task;
    const bool ok = load_task(((const Survey *)user)->sweep, index, false, &task, error) &&
                    render_context_configure(context, &task.picture, 1, error);
    task_release(&task);
    return ok;
}

static bool record_shader(void *user, int index, const Buffer *result, const Error *failure,
                          Error *error) {
    (void)result;
    return !failure || record_failure(user, index, failure, error);
}

static bool run_pass(Survey *survey, const PoolWork *work, int processes, Error *error) {
    Pool pool;
    const bool ok = pool_start(&pool, &survey->sweep->context, work, processes, error) &&
                    pool_run(&pool, error);
    pool_release(&pool);
    if (survey->refused < work->count)
        *error = survey->refusal;
    return ok;
}

static int processes_for(const Sweep *sweep, int count) {
    const int jobs = sweep->context.request.jobs, most = jobs > 0 ? jobs : resources_cores();
    return count / COMBINATIONS_PER_PROCESS < most ? count / COMBINATIONS_PER_PROCESS : most;
}

// This process must make no context, since it has yet to fork the sweep's workers.
static bool try_shaders(Survey *survey, Error *error) {
    RenderContext *context = &survey->sweep->context;
    const int count = survey->sweep->plan.count;
    Workload load = {0};
    int shaders = 0;
    for (int i = 0; i < count; i++) {
        shaders += has_shader(survey, i);
        workload_add(&load, &survey->findings[i].load);
    }
    load.frames = processes_for(survey->sweep, shaders);
    const PoolWork work = {count, survey, .draws = true, has_shader, try_shader, record_shader};
    return shaders == 0 || (render_context_count_workers(context, &load, error) &&
                            run_pass(survey, &work, context->counts.count, error));
}

static void sum_up(const Survey *survey, Recipe *all) {
    Sweep *sweep = survey->sweep;
    for (int i = 0; i < sweep->plan.count; i++) {
        const Findings *found = &survey->findings[i];
        if (sweep->plan.combinations[i].state == COMBINATION_FAILED)
            continue;
        if (sweep->picture.width == 0)
            sweep->picture = found->size;
        workload_add(&sweep->load, &found->load);
        recipe_add(all, RECIPE_TEXT, found->fingerprint.text);
    }
}

bool survey_run(Sweep *sweep, bool ended, Recipe *all, Error *error) {
    const int count = sweep->plan.count, processes = processes_for(sweep, count);
    Survey survey = {sweep, ended, memory_alloc((size_t)count, sizeof(Findings), error),
                     .refused = count};
    const PoolWork work = {count, &survey, .work = examine, .end = record};
    const bool ok = survey.findings &&
                    run_pass(&survey, &work, processes > 1 ? processes : 0, error) &&
                    try_shaders(&survey, error);
    if (ok)
        sum_up(&survey, all);
    free(survey.findings);
    return ok;
}
