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

// `false` stays a scalar, and takes the flame's curves away.
static void read_curves(const Node *section, const double *values, ColorCurves *curves) {
    if (section->kind != NODE_MAPPING)
        *curves = (ColorCurves){0};
    for (int i = 0; i < COLOR_CURVES; i++) {
        const Node *list = node_get(section, COLOR_CURVE_NAMES[i]);
        if (list)
            curves->curves[i] = (ColorCurve){0};
        for (const Node *pair = list ? list->first : NULL; pair; pair = pair->next) {
            const Point point = node_point(pair, values);
            color_curve_add(&curves->curves[i], point.x, point.y);
        }
    }
    if (node_get(section, "background"))
        curves->sparing = node_number(section, "background", NULL) == 0;
}

static void read_backdrop(const Node *list, const double *values, Backdrop *backdrop) {
    Color *color = backdrop->colors;
    for (const Node *item = list->first; item; item = item->next, color++) {
        *color = node_color(item, values);
        color->alpha = 1;
    }
    if (list->count < BACKDROP_COLORS)
        backdrop_even_out(backdrop);
}

static void override_tone(const Node *section, LayerState *state) {
    Tone *tone = &state->tone;
    for (const ToneSetting *setting = TONE_SETTINGS; setting->name; setting++)
        if (node_get(section, setting->name))
            tone_set(tone, setting, node_number(section, setting->name, state->values));
    const Node *shape = node_get(section, "filter_shape"), *curves = node_get(section, "curves");
    const Node *gradient = node_get(section, "background_gradient");
    if (shape)
        tone_set_filter_shape(tone, shape->word);
    if (curves)
        read_curves(curves, state->values, &tone->curves);
    if (state->look.has_background)
        tone->backdrop = backdrop_flat(state->look.background);
    else if (gradient)
        read_backdrop(gradient, state->values, &tone->backdrop);
}

bool density_complete(const Node *root, Genome *genome, LayerState *state, Error *error) {
    const Node *color = node_get(root, "color");
    state->flame = genome->flame;
    genome->flame = (Flame){0};
    state->tone = genome->tone;
    override_tone(node_get(root, "density"), state);
    if (!genome->palette || node_get(color, "palette"))
        return true;
    if (!(state->colors = memory_alloc(1, sizeof(Gradient), error)))
        return false;
    *state->colors = (Gradient){GENOME_COLORS, genome->palette, !genome->blends_palette};
    state->look.palette = (PaletteChoice){.gradient = state->colors};
    genome->palette = NULL;
    return true;
}
