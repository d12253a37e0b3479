#include "scene/fractal_def.h"

#include <stdlib.h>
#include <string.h>

#include "base/cancel.h"
#include "flame/to_system.h"
#include "scene/system/align.h"
#include "scene/system/density_def.h"
#include "scene/system/system_eval.h"
#include "scene/video_settings.h"

bool fractal_def_is_animated(const FractalDef *def) {
    return def->video->frames > 1 &&
           (evaluator_varies(def->evaluator) || system_def_varies(def->system));
}

static bool append_frame(double frame, Error *error) {
    if (error->status == STATUS_BAD_INPUT)
        error_append(error, " (at frame %.10g)", frame);
    return false;
}

static View given_view(const Node *view, const double *values) {
    return (View){node_point(node_get(view, "center"), values), node_number(view, "width", values),
                  node_number(view, "rotate", values)};
}

static bool evaluate_genome(const FractalDef *def, const double *values, GeometrySpec *spec,
                            Genome *genome, Error *error) {
    const FlameLocations locations = {spec->system_location = system_def_location(def->system),
                                      NULL};
    if (!system_evaluate_genome(def->system, values, genome, error))
        return false;
    spec->view = density_view(node_get(def->root, "view"), spec->view, genome->camera,
                              !def->is_framed, (double)def->video->width / def->video->height);
    bool is_live[FLAME_XFORMS_MAX];
    return def->is_framed
               ? flame_to_system(&genome->flame, locations, &spec->geometry.system, error)
               : flame_find_live(&genome->flame, locations, is_live, error);
}

// The caller frees `*frame_values` and releases the genome in any case, and releases the spec's
// geometry if this succeeds.
static bool evaluate_spec(const FractalDef *def, double frame, bool learn, double **frame_values,
                          GeometrySpec *spec, Genome *genome, Error *error) {
    const Instant instant = video_instant(def->video, frame);
    const double *values = *frame_values = evaluator_run(def->evaluator, instant, error);
    if (!values)
        return append_frame(instant.frame, error);
    const Node *escape = node_get(def->root, "escape"), *view = node_get(def->root, "view");
    const Node *radius = node_get(escape, "radius"), *steps = node_get(escape, "steps");
    const Node *passes = node_get(escape, "passes");
    const Node *address = node_get(def->look.color, "address");
    const double address_length = node_value(address, values);
    *spec = (GeometrySpec){
        .field = def->look.field,
        .disc = {node_point(node_get(escape, "center"), values), node_value(radius, values)},
        .precision = node_number(escape, "precision", values),
        .thickness = node_number(escape, "thickness", values),
        .passes = passes ? node_value(passes, values) : INFINITY,
        .steps_by_scale = steps ? strcmp(steps->text, "scale") == 0 : def->steps_by_scale,
        .address_length = isnan(address_length) ? 0 : (int)(address_length + 1e-9),
        .view = given_view(view, values),
        .fit_each_frame = strcmp(node_get(view, "fit")->text, "frame") == 0,
        .radius_location = radius->location,
        .address_location = address->location,
    };
    if (def->has_genome ? evaluate_genome(def, values, spec, genome, error)
                        : system_evaluate(def->system, values, learn, spec, error))
        return true;
    geometry_release(&spec->geometry);
    return fractal_def_is_animated(def) && append_frame(instant.frame, error);
}

// Framing samples the film first, and in order, so that is when morphs learn.
static bool sample_spec(const void *def, double frame, GeometrySpec *spec, Error *error) {
    double *values;
    Genome genome = {0};
    const bool ok = evaluate_spec(def, frame, true, &values, spec, &genome, error);
    genome_release(&genome);
    free(values);
    return ok;
}

// All of a state but its look. Release the genome in any case.
static bool evaluate_geometry(const FractalDef *def, double frame, LayerState *state,
                              Genome *genome, Error *error) {
    layer_state_release(state);
    const Instant instant = video_instant(def->video, frame);
    *state = (LayerState){.frame = instant.frame, .t = instant.t, .seconds = instant.seconds};
    GeometrySpec spec;
    if (!evaluate_spec(def, instant.frame, false, &state->values, &spec, genome, error))
        return false;
    switch (spec.geometry.kind) {
    case GEOMETRY_IFS:
        state->given = spec.geometry.system; // the state takes it over
        break;
    case GEOMETRY_JULIA:
        break;
    }
    state->system_location = spec.system_location;
    state->param_count = evaluator_params(def->evaluator, &state->param_names);
    state->param_values = state->values + FIRST_PARAM;
    state->is_affine = def->system->is_affine;
    if (!def->is_framed) {
        state->view = spec.view;
        state->fractal = (Fractal){FIELD_DENSITY, .disc = {{NAN, NAN}, NAN}, .depth = NAN};
        return true;
    }
    return framing_resolve(&def->framing, &spec, instant.frame, &state->fractal, &state->view,
                           error) ||
           (fractal_def_is_animated(def) && append_frame(instant.frame, error));
}

static int distinct_frames(const FractalDef *def) {
    return fractal_def_is_animated(def) ? def->video->frames : 1;
}

// The numbers alone are cheap, and a fault in one is best named at the first frame that has it.
static bool check_numbers(const FractalDef *def, Error *error) {
    for (int frame = 0, count = distinct_frames(def); frame < count; frame++) {
        const Instant instant = video_instant(def->video, frame);
        double *values = cancel_check(error) ? evaluator_run(def->evaluator, instant, error) : NULL;
        if (!values)
            return append_frame(frame, error);
        free(values);
    }
    return true;
}

static bool check_frames(const FractalDef *def, Error *error) {
    LayerState state = {0};
    bool ok = true;
    for (int frame = 0, count = distinct_frames(def); ok && frame < count; frame++) {
        Genome genome = {0};
        ok = cancel_check(error) && evaluate_geometry(def, frame, &state, &genome, error);
        genome_release(&genome);
    }
    layer_state_release(&state);
    return ok;
}

static bool plan_framing(FractalDef *def, Error *error) {
    const VideoSettings *video = def->video;
    const FramingParams params = {distinct_frames(def), video->loop,
                                  (double)video->width / video->height, sample_spec, def};
    if (def->is_framed && !framing_init(&def->framing, &params, error))
        return false;
    // A density is drawn from the maps as they are given.
    if (def->framing.plan.note[0] && def->look.field != FIELD_DENSITY)
        buffer_printf(def->imports.notes, "%s\n", def->framing.plan.note);
    return buffer_check(def->imports.notes, error);
}

// A fault in the first frame's numbers is reported when the frames are checked.
static void align_systems(FractalDef *def) {
    Error ignored;
    double *values = evaluator_run(def->evaluator, video_instant(def->video, 0), &ignored);
    if (!values)
        return;
    const Node *section = node_get(def->root, "view");
    const Camera camera = def->imports.common.camera;
    const double aspect = (double)def->video->width / def->video->height;
    const View given = given_view(section, values),
               view = density_view(section, given, camera, true, aspect);
    const FlameStage stage = {{view.center, view.width / fmax(aspect, 1)},
                              !isnan(given.width) || !isnan(given.center.x) ||
                                  (def->system->is_affine && camera.scale == 0)};
    align_parts(def->system, values, def->has_genome ? &stage : NULL);
    free(values);
}

static bool choose_field(FractalDef *def, const SceneSource *source, Error *error) {
    SystemDef *system = def->system;
    SceneSource plain = *source;
    plain.prefers_distance = false;
    FieldKind field, otherwise;
    Error ignored;
    if (!field_choose(def->root, source, system->traits, &field, error))
        return false;
    field_choose(def->root, &plain, system->traits, &otherwise, &ignored);
    def->kept_distance = field != otherwise;
    def->steps_by_scale = system->traits.is_imported || field_is_auto(def->root, source);
    def->has_genome = field == FIELD_DENSITY && system->is_flame;
    def->imports.common = genome_blank();
    if (!def->has_genome)
        imports_note_unused(&def->imports);
    else if (!imports_complete_flames(&def->imports,
                                      !node_get(node_get(def->root, "color"), "palette"), error))
        return false;
    if (system->parts)
        align_systems(def);
    return look_def_init(&def->look, def->root, field, &def->imports, error);
}

bool fractal_def_read(FractalDef *def, const SceneSource *source, Error *error) {
    def->framing.heeds_weights = !source->ignores_weights;
    def->system =
        system_def_create(node_get(def->root, "system"), def->video, &def->imports, error);
    return def->system && choose_field(def, source, error);
}

void fractal_def_release(FractalDef *def) {
    framing_release(&def->framing);
    look_def_release(&def->look);
    system_def_release(def->system);
}

static bool has_own_view(const FractalDef *def) {
    const Node *view = node_get(def->root, "view");
    return def->imports.common.camera.scale > 0 ||
           (node_get(view, "center")->word < 0 && node_get(view, "width")->word < 0);
}

// A flame that has a view needs no bounds, and may have none.
bool fractal_def_frame(FractalDef *def, const SceneSource *source, Error *error) {
    if (!source->defers_checks && !check_numbers(def, error))
        return false;
    const bool may_do_without = def->has_genome && has_own_view(def);
    def->is_framed =
        !def->has_genome || (def->system->is_affine && (!may_do_without || source->wants_bounds));
    if (plan_framing(def, error) && (source->defers_checks || check_frames(def, error)))
        return true;
    if (!may_do_without || !def->is_framed)
        return false;
    def->is_framed = false;
    return check_frames(def, error);
}

bool fractal_def_check_frames(const FractalDef *def, Error *error) {
    return check_numbers(def, error) && check_frames(def, error);
}

bool fractal_def_evaluate(const FractalDef *def, double frame, LayerState *state, Error *error) {
    Genome genome = genome_blank();
    genome.tone = tone_for_systems();
    const bool is_density = def->look.field == FIELD_DENSITY;
    const bool ok =
        evaluate_geometry(def, frame, state, &genome, error) &&
        look_def_evaluate(&def->look, state, error) &&
        (!is_density || def->has_genome || flame_of_system(&genome.flame, &state->given, error)) &&
        (!is_density || density_complete(def->root, &genome, state, error));
    genome_release(&genome);
    return ok;
}

void layer_state_release(LayerState *state) {
    if (state->colors)
        free(state->colors->colors);
    free(state->colors);
    free(state->values);
    system_release(&state->given);
    flame_release(&state->flame);
    geometry_release(&state->fractal.geometry);
    *state = (LayerState){0};
}
