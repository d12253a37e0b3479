#include "picture/compositor.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/progress.h"

LayerParams compositor_layer_params(const Shot *shot, int index, const DrawSettings *settings) {
    const Layer *layer = &shot->layers[index];
    const bool is_alone =
        shot->layer_count == 1 && layer->opacity == 1 && layer->blend == BLEND_MODE_NORMAL;
    return (LayerParams){layer, *settings, is_alone};
}

static void release_layers(Compositor *compositor) {
    for (int i = 0; i < compositor->layer_count; i++)
        active_layer_release(&compositor->layers[i]);
    free(compositor->layers);
    compositor->layers = NULL;
    compositor->layer_count = 0;
}

void compositor_release(Compositor *compositor) {
    release_layers(compositor);
    accumulator_release(&compositor->blended);
}

bool compositor_configure(Compositor *compositor, Gpu *gpu, const Film *film, const Shot *shot,
                          const DrawSettings *settings, Error *error) {
    compositor->gpu = gpu;
    compositor->shot = NULL;
    compositor->format = settings->format;
    compositor->is_transparent = film->video->transparent;
    program_trim(gpu);
    if (shot->layer_count != compositor->layer_count) {
        release_layers(compositor);
        compositor->layers = memory_alloc((size_t)shot->layer_count, sizeof(ActiveLayer), error);
        if (!compositor->layers)
            return false;
        compositor->layer_count = shot->layer_count;
    }
    for (int i = 0; i < shot->layer_count; i++) {
        const LayerParams params = compositor_layer_params(shot, i, settings);
        if (!active_layer_configure(&compositor->layers[i], gpu, &params, error))
            return false;
    }
    compositor->shot = shot;
    return true;
}

bool compositor_evaluate(Compositor *compositor, int frame, Error *error) {
    for (int i = 0; i < compositor->layer_count; i++)
        if (!active_layer_evaluate(&compositor->layers[i], frame - compositor->shot->first, error))
            return false;
    return true;
}

// Lays a layer over those that are blended already.
static bool blend(Compositor *compositor, int index, Tile tile, Error *error) {
    static const char *const modes[] = {[BLEND_MODE_NORMAL] = "",
                                        [BLEND_MODE_ADD] = "ADD",
                                        [BLEND_MODE_SCREEN] = "SCREEN",
                                        [BLEND_MODE_MULTIPLY] = "MULTIPLY"};
    ActiveLayer *active = &compositor->layers[index];
    const Layer *layer = active->params.layer;
    const ProgramParams params = {.fragment = "picture/blend.frag", .defines = modes[layer->blend]};
    const Target *light = active_layer_draw(active, tile, error);
    const GLuint program = light ? program_use(compositor->gpu, &params, error) : 0;
    if (!program || !accumulator_bind(&compositor->blended, compositor->gpu, program, 1, index,
                                      tile.width, tile.height, error))
        return false;
    program_set_texture(program, "layer", 0, light->texture);
    program_set_vec2(program, "layer_layout", active->layout.downscale, active->layout.margin);
    program_set_float(program, "opacity", layer->opacity);
    program_set_float(program, "backdrop_alpha", compositor->is_transparent ? 0 : 1);
    program_cover(compositor->gpu);
    return true;
}

static const Target *blend_all(Compositor *compositor, Tile tile, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < compositor->layer_count; i++) {
        const ProgressSpan outer = progress_enter(i, compositor->layer_count);
        ok = blend(compositor, i, tile, error);
        progress_leave(outer);
    }
    return ok ? &compositor->blended.mean : NULL;
}

bool compositor_draw(Compositor *compositor, Tile tile, Error *error) {
    // The pack pass reads a lone layer as it lies, or even draws it.
    ActiveLayer *lone = compositor->layers->params.is_alone ? compositor->layers : NULL;
    char defines[96];
    snprintf(defines, sizeof defines, "%s DOWNSCALE=%d MARGIN=%d",
             readback_define(compositor->format), lone ? lone->layout.downscale : 1,
             lone ? lone->layout.margin : 0);
    const ProgramParams pack = {.fragment = "picture/pack.frag", .defines = defines};
    if (lone && lone->layout.is_fused)
        return active_layer_fuse(lone, tile, pack, error);
    const Target *light =
        lone ? active_layer_draw(lone, tile, error) : blend_all(compositor, tile, error);
    const GLuint program = light ? program_use(compositor->gpu, &pack, error) : 0;
    if (program)
        program_set_texture(program, "source", 0, light->texture);
    return program;
}
