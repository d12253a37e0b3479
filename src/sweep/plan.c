#include "sweep/plan.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/text.h"
#include "sweep/name_format.h"

int plan_stride(const SweepPlan *plan, int axis) {
    int stride = 1;
    for (int later = axis + 1; later < plan->axis_count; later++)
        stride *= plan->axes[later].is_column ? 1 : plan->axes[later].count;
    return stride;
}

const AxisValue *plan_value(const SweepPlan *plan, int combination, int axis) {
    return &plan->axes[axis].values[combination / plan_stride(plan, axis) % plan->axes[axis].count];
}

// The axis with this name, or -1.
static int find_axis(const SweepPlan *plan, const char *name, size_t length) {
    for (int i = 0; i < plan->axis_count; i++)
        if (strlen(plan->axes[i].name) == length && strncmp(plan->axes[i].name, name, length) == 0)
            return i;
    return -1;
}

// A template may name a column in any letter case.
static int find_field(const SweepPlan *plan, const char *name, size_t length) {
    int found = find_axis(plan, name, length);
    for (int i = 0; found < 0 && i < plan->axis_count; i++)
        if (plan->axes[i].is_column && strlen(plan->axes[i].name) == length &&
            strncasecmp(plan->axes[i].name, name, length) == 0)
            found = i;
    return found;
}

static bool add_axis(SweepPlan *plan, const char *text, Error *error) {
    const size_t length = strcspn(text, "=");
    const int same = find_axis(plan, text, length);
    if (same >= 0 && plan->axes[same].is_column)
        return error_input(error, "--vary %.*s is a column of %s too", (int)length, text,
                           plan->table_path);
    if (same >= 0)
        return error_input(error, "--vary %.*s is given twice; list all its values in one",
                           (int)length, text);

    SweepAxis *axis = &plan->axes[plan->axis_count++];
    if (!axis_parse(axis, text, plan->collection, error))
        return false;
    if (axis->is_entry && plan->base.source.entry)
        return error_input(error, "--entry and --vary entry cannot both be given");
    plan->count *= axis->count;
    return plan->count <= SWEEP_COMBINATIONS_MAX ||
           error_input(error, "too many combinations: %d or more, and a sweep may have %d",
                       plan->count, SWEEP_COMBINATIONS_MAX);
}

// Appends what the `length` bytes between a pair of braces stand for, to every name.
static bool expand_field(const SweepPlan *plan, const char *field, size_t length, Buffer *names,
                         Error *error) {
    const char *colon = find_field(plan, field, length) < 0 ? memrchr(field, ':', length) : NULL;
    const size_t name_length = colon ? (size_t)(colon - field) : length;
    const int axis = find_field(plan, field, name_length);
    NameFormat format;
    if (axis < 0 && strncmp(field, "#}", 2) != 0)
        return error_input(error, "%s: nothing called '%.*s' is varied; try {%s} or {#}",
                           plan->base.format.path, (int)name_length, field, plan->axes[0].name);
    if (colon &&
        !name_format_parse(colon + 1, length - name_length - 1, &plan->axes[axis], &format, error))
        return false;
    for (int i = 0; i < plan->count; i++) {
        if (axis < 0)
            buffer_printf(&names[i], "%0*d", snprintf(NULL, 0, "%d", plan->count), i + 1);
        else if (colon)
            name_format_append(format, plan_value(plan, i, axis), &names[i]);
        else
            buffer_printf(&names[i], "%s", plan_value(plan, i, axis)->in_name);
    }
    return true;
}

static bool expand(const SweepPlan *plan, Buffer *names, Error *error) {
    for (const char *rest = plan->base.format.path;;) {
        const char *open = strchrnul(rest, '{'), *close = strchr(open, '}');
        for (int i = 0; i < plan->count; i++)
            buffer_printf(&names[i], "%.*s", (int)(open - rest), rest);
        if (!*open)
            return true;
        if (!close)
            return error_input(error, "%s: a { is never closed", plan->base.format.path);
        if (!expand_field(plan, open + 1, (size_t)(close - open - 1), names, error))
            return false;
        rest = close + 1;
    }
}

static int compare_paths(const void *a, const void *b, void *context) {
    const Combination *combinations = context;
    const int first = *(const int *)a, second = *(const int *)b;
    const int order = strcmp(combinations[first].path, combinations[second].path);
    return order ? order : first - second;
}

static bool refuse_collision(const SweepPlan *plan, int first, int second, Error *error) {
    Buffer one = plan_describe(plan, first, " "), other = plan_describe(plan, second, " ");
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION,
              "names collide: both '%.200s' and '%.200s' would be written to %s\n"
              "Put {NAME} for each varied name in -o, or {#} for the combination's number.",
              buffer_text(&one), buffer_text(&other), plan->combinations[first].path);
    buffer_release(&one);
    buffer_release(&other);
    return false;
}

static bool name_files(SweepPlan *plan, Error *error) {
    int *sorted = memory_alloc((size_t)plan->count, sizeof *sorted, error);
    Buffer *names = memory_alloc((size_t)plan->count, sizeof *names, error);
    bool ok = sorted && names && expand(plan, names, error);
    for (int i = 0; sorted && names && i < plan->count; i++) {
        ok = ok && buffer_check(&names[i], error);
        plan->combinations[i].path = names[i].data;
        sorted[i] = i;
    }
    free(names);
    if (ok)
        qsort_r(sorted, (size_t)plan->count, sizeof *sorted, compare_paths, plan->combinations);
    for (int i = 1; ok && i < plan->count; i++)
        if (strcmp(plan->combinations[sorted[i - 1]].path, plan->combinations[sorted[i]].path) == 0)
            ok = refuse_collision(plan, sorted[i - 1], sorted[i], error);
    free(sorted);
    return ok;
}

static bool read_scene(SweepPlan *plan, Error *error) {
    SceneSource *source = &plan->base.source;
    if (!text_read(source->path, &plan->text, error))
        return false;
    source->text = buffer_text(&plan->text);
    source->snapshot = &plan->files;
    source->analysis = &plan->analysis;
    source->packs = &plan->packs;
    if (!collection_recognises(source->path))
        return true;
    const Pack *pack = pack_cache_get(&plan->packs, source->path, source->text, false, error);
    plan->collection = pack ? pack->collection : NULL;
    return pack != NULL;
}

bool plan_init(SweepPlan *plan, const RenderRequest *base, Error *error) {
    *plan = (SweepPlan){.base = *base, .count = 1};
    return task_check_source(&base->source, error) && read_scene(plan, error);
}

bool plan_complete(SweepPlan *plan, const char *const *varied, int count, Error *error) {
    const RenderRequest *base = &plan->base;
    if (count > PLAN_VARIED_MAX)
        return error_input(error, "--vary may be given at most %d times", PLAN_VARIED_MAX);
    for (int i = 0; i < count; i++)
        if (!add_axis(plan, varied[i], error))
            return false;
    plan->combinations = memory_alloc((size_t)plan->count, sizeof *plan->combinations, error);
    plan->overrides = memory_alloc((size_t)base->source.override_count + PLAN_AXES_MAX + 1,
                                   sizeof *plan->overrides, error);
    return plan->combinations && plan->overrides && (!base->format.path || name_files(plan, error));
}

void plan_release(SweepPlan *plan) {
    for (int i = 0; plan->combinations && i < plan->count; i++) {
        free(plan->combinations[i].path);
        free(plan->combinations[i].notes);
        free(plan->combinations[i].failure);
    }
    for (int i = 0; i < plan->axis_count; i++)
        axis_release(&plan->axes[i]);
    pack_cache_release(&plan->packs);
    buffer_release(&plan->text);
    snapshot_release(&plan->files);
    sound_analysis_release(&plan->analysis);
    free(plan->table_lines);
    free(plan->combinations);
    free(plan->overrides);
    *plan = (SweepPlan){0};
}

RenderRequest plan_request(const SweepPlan *plan, int combination, const char *extra) {
    RenderRequest request = plan->base;
    SceneSource *source = &request.source;
    for (int i = 0; i < source->override_count; i++)
        plan->overrides[i] = source->overrides[i];
    source->overrides = plan->overrides;
    for (int axis = 0; axis < plan->axis_count; axis++) {
        const AxisValue *value = plan_value(plan, combination, axis);
        if (plan->axes[axis].is_label || !*value->text)
            continue;
        if (plan->axes[axis].is_entry)
            source->entry = value->text;
        else
            plan->overrides[source->override_count++] = value->override;
    }
    if (extra)
        plan->overrides[source->override_count++] = extra;
    request.format.path = plan->combinations[combination].path;
    if (plan->combinations[combination].version)
        request.version = plan->combinations[combination].version;
    return request;
}

Buffer plan_describe(const SweepPlan *plan, int combination, const char *separator) {
    Buffer text = {0};
    for (int axis = 0; axis < plan->axis_count; axis++)
        buffer_printf(&text, "%s%s", axis ? separator : "",
                      plan_value(plan, combination, axis)->label);
    return text;
}

bool plan_refuse(const SweepPlan *plan, int index, const char *message, Error *error) {
    Buffer values = plan_describe(plan, index, " ");
    error_set(error, STATUS_BAD_INPUT, NO_LOCATION, "%.700s\n(with %.150s", message,
              buffer_text(&values));
    if (plan->table_path)
        error_append(error, ", from %.100s:%d", plan->table_path,
                     plan->table_lines[index / plan_stride(plan, 0)]);
    error_append(error, "; nothing was rendered)");
    buffer_release(&values);
    return false;
}

bool plan_mark_failed(SweepPlan *plan, int index, const Error *failure, Error *error) {
    Combination *combination = &plan->combinations[index];
    combination->state = COMBINATION_FAILED;
    if (!combination->failure)
        combination->failure = memory_copy_text(failure->message, error);
    return combination->failure != NULL;
}

int plan_count(const SweepPlan *plan, CombinationState state) {
    int count = 0;
    for (int i = 0; i < plan->count; i++)
        count += plan->combinations[i].state == state;
    return count;
}

const char *plan_state_name(CombinationState state) {
    static const char *const states[] = {[COMBINATION_PENDING] = "pending",
                                         [COMBINATION_KEPT] = "done",
                                         [COMBINATION_DONE] = "done",
                                         [COMBINATION_FAILED] = "failed"};
    return states[state];
}
