#include "sweep/sweep_origin.h"

#include <string.h>

#include "base/cancel.h"
#include "job/resume/origin.h"
#include "video/probe.h"

// The index may be another sweep's, so it only settles which to believe if the files disagree.
static const OutputVersion *origin_of_files(const Sweep *sweep, IndexHeading index) {
    const int likely = sweep->plan.base.renderer ? sweep->plan.base.renderer : index.renderer;
    const OutputVersion *first = NULL;
    Error ignored;
    for (int i = 0; i < sweep->plan.count && cancel_check(&ignored); i++) {
        RenderRequest request = sweep_request(sweep, i);
        request.force &= index.ended;
        request.version = output_version_find(likely);
        const OutputVersion *version = origin_find(&request);
        if (version && version->number == likely)
            return version;
        first = first ? first : version;
    }
    return first;
}

static bool drew_sheet(const Sweep *sweep, const OutputVersion *version, const char *comment) {
    Recipe all = {0};
    Error ignored;
    for (int i = 0; i < sweep->plan.count; i++) {
        RenderRequest request = sweep_request(sweep, i);
        request.version = version;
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

static const OutputVersion *origin_of_sheet(const Sweep *sweep) {
    const RenderRequest *base = &sweep->plan.base;
    const OutputVersion *version = NULL;
    Buffer comment = {0};
    Error ignored;
    if (!base->force && probe_comment(sweep->sheet_path, &comment, &ignored))
        for (int i = 0; (version = output_version_at(i)); i++)
            if ((!base->renderer || base->renderer == version->number) &&
                drew_sheet(sweep, version, buffer_text(&comment)))
                break;
    buffer_release(&comment);
    return version;
}

const OutputVersion *sweep_origin(const Sweep *sweep, IndexHeading index) {
    const RenderRequest *base = &sweep->plan.base;
    const OutputVersion *found = NULL;
    if (!base->format.path)
        found = origin_of_sheet(sweep);
    // A forced sweep that was cut short still has an earlier version's files to replace.
    else if (base->renderer || index.ended || index.renderer != OUTPUT_VERSION_NEWEST)
        found = origin_of_files(sweep, index);
    // What it has yet to begin need not hold whole collections.
    if (found && base->format.path && !found->compares_in_turn)
        found = output_version_find(found->number);
    return found ? found : output_version_find(base->renderer);
}
