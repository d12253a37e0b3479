#include "picture/active_layer.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "base/progress.h"

const LayerClass *layer_class_of(const LayerParams *params) {
    static const LayerClass *const classes[] = {[LAYER_FIELD] = &field_layer,
                                                [LAYER_LANDSCAPE] = &landscape_layer,
                                                [LAYER_DENSITY] = &density_layer};
    const LayerKind kind = params->layer->kind;
    // A landscape's numbers are those of its field, seen from above.
    return classes[kind == LAYER_LANDSCAPE && params->settings.format == PIXELS_FIELD ? LAYER_FIELD
                                                                                      : kind];
}

static void drop_kind(ActiveLayer *active) {
    if (active->self)
        active->kind->release(active->self);
    free(active->self);
    active->self = NULL;
}

void active_layer_release(ActiveLayer *active) {
    for (int i = 0; i < PATTERN_INSTANTS_MAX; i++)
        layer_state_release(&active->states[i]);
    accumulator_release(&active->accumulator);
    drop_kind(active);
}

static bool evaluate(ActiveLayer *active, int instant, double frame, Error *error) {
    return cancel_check(error) &&
           layer_evaluate(active->params.layer, frame, &active->states[instant], error);
}

bool active_layer_configure(ActiveLayer *active, Gpu *gpu, const LayerParams *params,
                            Error *error) {
    const LayerClass *kind = layer_class_of(params);
    if (kind != active->kind)
        drop_kind(active);
    active->params = *params;
    active->kind = kind;
    if (!active->self)
        active->self = memory_alloc(1, kind->size, error);
    if (!active->self || !evaluate(active, 0, 0, error) ||
        !kind->configure(active->self, gpu, params, &active->states[0], &active->layout, error))
        return false;
    const bool is_blurred =
        params->layer->video->shutter > 0 && params->settings.format != PIXELS_FIELD;
    active->instants = is_blurred && !active->layout.spans_shutter
                           ? pattern_instants(params->settings.quality)
                           : 1;
    return true;
}

bool active_layer_evaluate(ActiveLayer *active, int frame, Error *error) {
    const double open = active->params.layer->video->shutter / 360;
    for (int i = 0; i < active->instants; i++)
        if (!evaluate(active, i, frame + open * pattern_in_shutter(i, active->instants), error))
            return false;
    return true;
}

const Target *active_layer_draw(ActiveLayer *active, Tile tile, Error *error) {
    for (int i = 0; i < active->instants; i++) {
        const TileRequest request = {&active->states[i], tile, i, active->instants};
        const ProgressSpan outer = progress_enter(i, active->instants);
        const bool ok = cancel_check(error) &&
                        active->kind->draw(active->self, &request, &active->accumulator, error);
        progress_leave(outer);
        if (!ok)
            return NULL;
    }
    return &active->accumulator.mean;
}

bool active_layer_fuse(ActiveLayer *active, Tile tile, ProgramParams pack, Error *error) {
    const TileRequest request = {&active->states[0], tile, 0, 1};
    return active->kind->draw_fused(active->self, &request, pack, error);
}
