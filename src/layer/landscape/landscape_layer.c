// A relief seen in perspective, as in Plate IV of Hepting and Hart's escape-buffer paper.
#include "base/progress.h"
#include "layer/field/field_layer.h"
#include "layer/landscape/rays.h"
#include "layer/sample_pattern.h"

typedef struct {
    Gpu *gpu;
    LayerParams params;
    TileLayout layout;
    Field *field;
    Shading shading;
    Landscape landscape;
} LandscapeLayer;

static double cost(const LayerState *state) {
    return 10 * field_layer_cost(state);
}

static void release(void *self) {
    LandscapeLayer *layer = self;
    landscape_release(&layer->landscape);
    shading_release(&layer->shading);
    field_destroy(layer->field);
}

static bool configure(void *self, Gpu *gpu, const LayerParams *params, const LayerState *first,
                      TileLayout *layout, Error *error) {
    LandscapeLayer *layer = self;
    layer->gpu = gpu;
    layer->params = *params;
    // Beams must line up with the tile.
    *layout = layer->layout =
        (TileLayout){layer_downscale(&params->settings), .supersample = 1, .margin = LAND_BEAM};
    landscape_forget(&layer->landscape);
    const Sampling sampling = {shading_prefilters(params, &first->look) ? 1 : 0, .supersample = 1};
    return (layer->field || (layer->field = field_create(gpu, error))) &&
           shading_configure(&layer->shading, gpu, first, params, sampling, error);
}

static bool draw(void *self, const TileRequest *request, Accumulator *accumulator, Error *error) {
    static const int cells_of[] = {[QUALITY_DRAFT] = 0, [QUALITY_NORMAL] = 2, [QUALITY_BEST] = 4};
    LandscapeLayer *layer = self;
    ShadingInput input = {request->state,
                          field_layer_window(&layer->params, &layer->layout, request, LAND_BEAM),
                          NULL};
    int cells = cells_of[layer->params.settings.quality];
    // Each instant takes another place in the pixel, so blur and antialiasing share their rays.
    if (request->instants > 1 && cells > 0) {
        input.window =
            window_moved(input.window, pattern_with_instant(request->instant, request->instants));
        cells = 0;
    }
    const LandView view = land_view_of(layer->gpu, &layer->params, &input.state->look.relief);
    const LandSource source = {layer->gpu, layer->field, &layer->shading, &layer->params,
                               input.state};
    const ProgressSpan outer = progress_enter(0, 1 + cells * cells);
    const bool has_map = landscape_update(&layer->landscape, &source, &view, error);
    progress_leave(outer);
    const LandscapePass pass = {layer->gpu,  &layer->shading,  &input, &view,
                                accumulator, request->instant, cells};
    return has_map && landscape_draw(&layer->landscape, &pass, error);
}

const LayerClass landscape_layer = {
    field_layer_check, cost, sizeof(LandscapeLayer), release, configure, draw, NULL, NULL};
