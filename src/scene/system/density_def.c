#include "scene/system/density_def.h"

#include "base/memory.h"

// With no camera, the shorter side of the picture spans this much, about the origin. Variations
// are made for points within a unit or two of it.
#define USUAL_SPAN 4.0

View density_view(const Node *section, View view, Camera camera, bool must, double aspect) {
    if (camera.scale == 0 && !must)
        return view;
    const View own = camera.scale > 0 ? camera_view(camera)
                                      : (View){{0, 0}, USUAL_SPAN * fmax(aspect, 1), camera.rotate};
    return (View){isnan(view.center.x) ? own.center : view.center,
                  isnan(view.width) ? own.width : view.width,
                  node_is_given(section, "rotate") ? view.rotate : own.rotate};
}

bool density_complete(const Node *root, Genome *genome, LayerState *state, Error *error) {
    const Node *section = node_get(root, "density"), *color = node_get(root, "color");
    state->flame = genome->flame;
    genome->flame = (Flame){0};
    state->tone = genome->tone;
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        if (node_get(section, setting->name))
            tone_set(&state->tone, setting, node_number(section, setting->name, state->values));
    if (!state->look.has_background)
        state->look.background = genome->background;
    if (!genome->palette || node_get(color, "palette"))
        return true;
    if (!(state->colors = memory_alloc(1, sizeof(Gradient), error)))
        return false;
    *state->colors = (Gradient){GENOME_COLORS, genome->palette, !genome->blends_palette};
    state->look.palette = (PaletteChoice){.gradient = state->colors};
    genome->palette = NULL;
    return true;
}
