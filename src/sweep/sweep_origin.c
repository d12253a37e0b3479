#include "sweep/sweep_origin.h"

#include <string.h>

#include "base/cancel.h"
#include "job/resume/origin.h"
#include "video/probe.h"

// The index may be another sweep's, so it only settles which to believe if the files disagree.
static int origin_of_files(const Sweep *sweep, IndexHeading index) {
    int first = 0;
    Error ignored;
    for (int i = 0; i < sweep->plan.count && cancel_check(&ignored); i++) {
        RenderRequest request = sweep_request(sweep, i);
        request.force &= index.ended;
        const int version = origin_find(&request, index.renderer);
        if (version == index.renderer)
            return version;
        first = first ? first : version;
    }
    return first ? first : RENDERER_VERSION;
}

static bool drew_sheet(const Sweep *sweep, int version, const char *comment) {
    Recipe all = {0};
    Error ignored;
    for (int i = 0; i < sweep->plan.count; i++) {
        RenderRequest request = sweep_request(sweep, i);
        request.renderer = version;
        Task task;
        if (task_load(&task, &request, &ignored))
            recipe_add(&all, RECIPE_TEXT, recipe_value(&task.recipe, RECIPE_FINGERPRINT, 0));
        task_release(&task);
    }
    const bool drew =
        recipe_seal(&all, &ignored) && strstr(comment, recipe_value(&all, RECIPE_FINGERPRINT, 0));
    recipe_release(&all);
    return drew;
}

static int origin_of_sheet(const Sweep *sweep) {
    Buffer comment = {0};
    Error ignored;
    int version = 0;
    if (!sweep->plan.base.force && probe_comment(sweep->sheet_path, &comment, &ignored))
        version = RENDERER_VERSION - 1;
    while (version > 0 && !drew_sheet(sweep, version, buffer_text(&comment)))
        version--;
    buffer_release(&comment);
    return version ? version : RENDERER_VERSION;
}

int sweep_origin(const Sweep *sweep, IndexHeading index) {
    const RenderRequest *base = &sweep->plan.base;
    if (base->renderer)
        return base->renderer;
    if (!base->format.path)
        return origin_of_sheet(sweep);
    // A forced sweep that was cut short still has an earlier version's files to replace.
    if (!index.ended && index.renderer == RENDERER_VERSION)
        return RENDERER_VERSION;
    return origin_of_files(sweep, index);
}
