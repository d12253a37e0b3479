#include "job/sequence_check.h"

#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"

static void explain(const char *path, int frame, const Recipe *other, Error *difference) {
    const Path name = output_frame_path(path, frame);
    Recipe recipe = {0};
    Error ignored;
    if (recipe_read(name.text, &recipe, &ignored))
        recipe_explain(&recipe, other, difference);
    recipe_release(&recipe);
}

static bool fits_frame(const Task *task, int frame, Error *difference) {
    if (task_frame_state(task, frame, difference) != OUTPUT_OTHER)
        return true;
    const char *path = task->request.format.path;
    Recipe own = {0};
    Error ignored;
    error_set(difference, STATUS_OK, NO_LOCATION,
              "%s: these frames differ from their neighbours, such as frame %d", path, frame);
    if (task_frame_recipe(task, frame, &own, &ignored))
        explain(path, frame, &own, difference);
    error_append(difference, "\nTo make the sequence of one piece, render all of it with --force.");
    recipe_release(&own);
    return false;
}

// It tries the nearest frame before the task's, the first among them, and the nearest after.
bool sequence_check_neighbours(const Task *task, Error *difference) {
    const FrameSet *own = &task->frames;
    FrameSet all = {0};
    Error ignored;
    bool fits = true;
    if (output_list_frames(task->request.format.path, &all, &ignored)) {
        const int before = frame_set_place(&all, own->first) - 1;
        const int after = frame_set_place(&all, own->last + 1);
        int among = before + 1;
        while (among < after && frame_set_has(own, frame_set_at(&all, among)))
            among++;
        const int places[] = {before, among, after};
        for (int i = 0; fits && i < COUNT_OF(places); i++)
            if (places[i] >= 0 && places[i] < all.count)
                fits = fits_frame(task, frame_set_at(&all, places[i]), difference);
    }
    frame_set_release(&all);
    return fits;
}

static void explain_parts(const char *path, SequenceParts *parts) {
    const int earlier = parts->parts[0].last, later = parts->parts[1].first;
    const Path name = output_frame_path(path, later);
    Recipe recipe = {0};
    Error ignored;
    error_set(&parts->difference, STATUS_OK, NO_LOCATION, "frame %d differs from frame %d", later,
              earlier);
    if (recipe_read(name.text, &recipe, &ignored)) {
        // Else the frame's own number would be named as a difference.
        recipe_remove(&recipe, RECIPE_FRAME);
        recipe_printf(&recipe, RECIPE_FRAME, "%d", earlier);
        explain(path, earlier, &recipe, &parts->difference);
    }
    recipe_release(&recipe);
}

static bool add_frame(SequenceParts *parts, int frame, bool starts_part, Error *error) {
    if (starts_part) {
        if (!memory_reserve(&parts->parts, &parts->capacity, parts->count + 1, sizeof *parts->parts,
                            error))
            return false;
        parts->parts[parts->count++] = (FrameRange){.first = frame};
    }
    parts->parts[parts->count - 1].last = frame;
    parts->parts[parts->count - 1].count++;
    return true;
}

bool sequence_divide(const char *path, SequenceParts *parts, Error *error) {
    FrameSet all = {0};
    Fingerprint last = {0};
    bool ok = output_list_frames(path, &all, error);
    for (int place = 0; ok && place < all.count; place++) {
        const Path name = output_frame_path(path, frame_set_at(&all, place));
        const Fingerprint series = output_series(name.text);
        ok = cancel_check(error);
        if (!ok || !*series.text)
            continue;
        ok =
            add_frame(parts, frame_set_at(&all, place), strcmp(series.text, last.text) != 0, error);
        last = series;
    }
    if (ok && parts->count > 1)
        explain_parts(path, parts);
    frame_set_release(&all);
    return ok;
}

void sequence_parts_release(SequenceParts *parts) {
    free(parts->parts);
    *parts = (SequenceParts){0};
}
