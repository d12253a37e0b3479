#include "scene/scene.h"

#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "flame/to_system.h"
#include "scene/audio_def.h"
#include "scene/expr/data_curve.h"
#include "scene/expr/units.h"
#include "scene/framing/framing.h"
#include "scene/look_def.h"
#include "scene/parse/tree.h"
#include "scene/system/density_def.h"
#include "scene/system/system_eval.h"
#include "scene/video_settings.h"

struct Scene {
    Arena arena;
    FileSet files;
    Node *root;
    VideoSettings video;
    Buffer notes;
    Imports imports;
    Evaluator *evaluator;
    SystemDef *system_def;
    LookDef look_def;
    Framing framing;
    const Collection *collection; // that of system.file; or NULL
    bool has_genome;              // it is a density of flames, which blend as flames
    bool is_framed;      // it has a System or a Julia set, from which the disc and view are derived
    bool steps_by_scale; // unless it says otherwise
    bool kept_distance;
};

bool scene_is_animated(const Scene *scene) {
    return scene->video.frames > 1 &&
           (evaluator_varies(scene->evaluator) || system_def_varies(scene->system_def));
}

static bool append_frame(double frame, Error *error) {
    if (error->status == STATUS_BAD_INPUT)
        error_append(error, " (at frame %.10g)", frame);
    return false;
}

static bool evaluate_genome(const Scene *scene, const double *values, GeometrySpec *spec,
                            Genome *genome, Error *error) {
    const FlameLocations locations = {
        spec->system_location = system_def_location(scene->system_def), NULL};
    if (!system_evaluate_genome(scene->system_def, values, genome, error))
        return false;
    spec->view = density_view(node_get(scene->root, "view"), spec->view, genome->camera,
                              !scene->is_framed, (double)scene->video.width / scene->video.height);
    bool is_live[FLAME_XFORMS_MAX];
    return scene->is_framed
               ? flame_to_system(&genome->flame, locations, &spec->geometry.system, error)
               : flame_find_live(&genome->flame, locations, is_live, error);
}

// The caller frees `*frame_values` and releases the genome in any case, and releases the spec's
// geometry if this succeeds.
static bool evaluate_spec(const Scene *scene, double frame, bool learn, double **frame_values,
                          GeometrySpec *spec, Genome *genome, Error *error) {
    const Instant instant = video_instant(&scene->video, frame);
    const double *values = *frame_values = evaluator_run(scene->evaluator, instant, error);
    if (!values)
        return append_frame(instant.frame, error);
    const Node *escape = node_get(scene->root, "escape"), *view = node_get(scene->root, "view");
    const Node *radius = node_get(escape, "radius"), *steps = node_get(escape, "steps");
    const Node *passes = node_get(escape, "passes");
    const Node *address = node_get(scene->look_def.color, "address");
    const double address_length = node_value(address, values);
    *spec = (GeometrySpec){
        .field = scene->look_def.field,
        .disc = {node_point(node_get(escape, "center"), values), node_value(radius, values)},
        .precision = node_number(escape, "precision", values),
        .thickness = node_number(escape, "thickness", values),
        .passes = passes ? node_value(passes, values) : INFINITY,
        .steps_by_scale = steps ? strcmp(steps->text, "scale") == 0 : scene->steps_by_scale,
        .address_length = isnan(address_length) ? 0 : (int)(address_length + 1e-9),
        .view = {node_point(node_get(view, "center"), values), node_number(view, "width", values),
                 node_number(view, "rotate", values)},
        .fit_each_frame = strcmp(node_get(view, "fit")->text, "frame") == 0,
        .radius_location = radius->location,
        .address_location = address->location,
    };
    if (scene->has_genome ? evaluate_genome(scene, values, spec, genome, error)
                          : system_evaluate(scene->system_def, values, learn, spec, error))
        return true;
    geometry_release(&spec->geometry);
    return scene_is_animated(scene) && append_frame(instant.frame, error);
}

// Framing samples the film first, and in order, so that is when morphs learn.
static bool sample_spec(const void *scene, double frame, GeometrySpec *spec, Error *error) {
    double *values;
    Genome genome = {0};
    const bool ok = evaluate_spec(scene, frame, true, &values, spec, &genome, error);
    genome_release(&genome);
    free(values);
    return ok;
}

// All of a state but its look. Release the genome in any case.
static bool evaluate_geometry(const Scene *scene, double frame, LayerState *state, Genome *genome,
                              Error *error) {
    layer_state_release(state);
    const Instant instant = video_instant(&scene->video, frame);
    *state = (LayerState){.frame = instant.frame, .t = instant.t, .seconds = instant.seconds};
    GeometrySpec spec;
    if (!evaluate_spec(scene, instant.frame, false, &state->values, &spec, genome, error))
        return false;
    switch (spec.geometry.kind) {
    case GEOMETRY_IFS:
        state->given = spec.geometry.system; // the state takes it over
        break;
    case GEOMETRY_JULIA:
        break;
    }
    state->system_location = spec.system_location;
    state->param_count = evaluator_params(scene->evaluator, &state->param_names);
    state->param_values = state->values + FIRST_PARAM;
    state->is_affine = scene->system_def->is_affine;
    if (!scene->is_framed) {
        state->view = spec.view;
        state->fractal = (Fractal){FIELD_DENSITY, .disc = {{NAN, NAN}, NAN}, .depth = NAN};
        return true;
    }
    return framing_resolve(&scene->framing, &spec, instant.frame, &state->fractal, &state->view,
                           error) ||
           (scene_is_animated(scene) && append_frame(instant.frame, error));
}

static int distinct_frames(const Scene *scene) {
    return scene_is_animated(scene) ? scene->video.frames : 1;
}

// The numbers alone are cheap, and a fault in one is best named at the first frame that has it.
static bool check_numbers(const Scene *scene, Error *error) {
    for (int frame = 0, count = distinct_frames(scene); frame < count; frame++) {
        const Instant instant = video_instant(&scene->video, frame);
        double *values =
            cancel_check(error) ? evaluator_run(scene->evaluator, instant, error) : NULL;
        if (!values)
            return append_frame(frame, error);
        free(values);
    }
    return true;
}

static bool check_frames(const Scene *scene, Error *error) {
    LayerState state = {0};
    bool ok = true;
    for (int frame = 0, count = distinct_frames(scene); ok && frame < count; frame++) {
        Genome genome = {0};
        ok = cancel_check(error) && evaluate_geometry(scene, frame, &state, &genome, error);
        genome_release(&genome);
    }
    layer_state_release(&state);
    return ok;
}

static bool plan_framing(Scene *scene, Error *error) {
    const VideoSettings *video = &scene->video;
    const FramingParams params = {distinct_frames(scene), video->loop,
                                  (double)video->width / video->height, sample_spec, scene};
    if (scene->is_framed && !framing_init(&scene->framing, &params, error))
        return false;
    // A density is drawn from the maps as they are given.
    if (scene->framing.plan.note[0] && scene->look_def.field != FIELD_DENSITY)
        buffer_printf(&scene->notes, "%s\n", scene->framing.plan.note);
    return buffer_check(&scene->notes, error);
}

// A collection that is named in place of a scene is its one system, and may decide the film.
static bool fit_film(Scene *scene, const SceneSource *source, Error *error) {
    const Node *system = node_get(scene->root, "system"), *file = node_get(system, "file");
    if (!collection_recognises(source->path) || !file)
        return true;
    const Entry *entry = files_entry(&scene->files, file, node_get(system, "entry"), error);
    if (!entry || entry->error)
        return entry;
    const SystemTraits traits = {.is_imported = true, .is_linear = entry->system.map_count > 0};
    FieldKind field;
    return field_choose(scene->root, source, traits, &field, error) &&
           (field != FIELD_DENSITY ||
            animation_fit_film(&scene->video, scene->root, &scene->imports, error));
}

static bool choose_field(Scene *scene, const SceneSource *source, Error *error) {
    SystemDef *def = scene->system_def;
    SceneSource plain = *source;
    plain.prefers_distance = false;
    FieldKind field, otherwise;
    Error ignored;
    if (!field_choose(scene->root, source, def->traits, &field, error))
        return false;
    field_choose(scene->root, &plain, def->traits, &otherwise, &ignored);
    scene->kept_distance = field != otherwise;
    scene->steps_by_scale = def->traits.is_imported || field_is_auto(scene->root, source);
    scene->has_genome = field == FIELD_DENSITY && def->is_flame;
    scene->imports.common = genome_blank();
    if (!scene->has_genome)
        imports_note_unused(&scene->imports);
    else if (!imports_complete_flames(&scene->imports,
                                      !node_get(node_get(scene->root, "color"), "palette"), error))
        return false;
    if (scene->has_genome)
        system_def_align_to_flames(def);
    return look_def_init(&scene->look_def, scene->root, field, &scene->imports, error);
}

static bool read_curves(Scene *scene, const SoundAnalysis *analysis, Error *error) {
    int index = 0;
    for (const Node *param = node_get(scene->root, "params")->first; param; param = param->next) {
        Curve *curve = evaluator_curve(scene->evaluator, index++);
        if ((node_get(param, "data") && !data_curve_read(curve, param, &scene->video, &scene->files,
                                                         &scene->arena, &scene->notes, error)) ||
            (node_get(param, "audio") && !audio_def_curve(curve, param, &scene->video, analysis,
                                                          &scene->arena, &scene->notes, error)))
            return false;
    }
    return true;
}

static bool read_time(Scene *scene, const SceneSource *source, Error *error) {
    Node *root = scene->root;
    VideoSettings *video = &scene->video;
    SoundAnalysis own = {0}, *analysis = source->analysis ? source->analysis : &own;
    bool ok = audio_def_read(&video->audio, root, &scene->files, analysis, error) &&
              video_settings_read(video, node_get(root, "video"), error) &&
              fit_film(scene, source, error) && audio_def_check_length(video, root, error);
    if (ok)
        units_resolve(root, video, &scene->notes);
    ok = ok &&
         (scene->evaluator =
              evaluator_create(&scene->arena, root, video->loop, source->renderer, error)) &&
         read_curves(scene, analysis, error);
    sound_analysis_release(&own);
    return ok;
}

static bool read_sections(Scene *scene, const SceneSource *source, Error *error) {
    Node *root = scene->root;
    VideoSettings *video = &scene->video;

    if (read_time(scene, source, error))
        scene->system_def =
            system_def_create(node_get(root, "system"), video, &scene->imports, error);
    if (!scene->system_def || !choose_field(scene, source, error))
        return false;
    video->transparent = scene->look_def.transparent;
    const Node *title = node_get(root, "title"), *file = node_get(node_get(root, "system"), "file");
    video->title = title ? title->text : file ? scene->imports.first->name : NULL;
    return !file || (scene->collection = files_collection(&scene->files, file, error));
}

static Scene *open_tree(const SceneSource *source, Error *error) {
    Scene *scene = memory_alloc(1, sizeof *scene, error);
    if (scene) {
        scene->framing.heeds_weights = source->renderer != 1;
        scene->imports =
            (Imports){.arena = &scene->arena, .files = &scene->files, .notes = &scene->notes};
    }
    if (scene && (scene->root = tree_load(&scene->arena, &scene->files, source, error)))
        return scene;
    scene_destroy(scene);
    return NULL;
}

static bool has_own_view(const Scene *scene) {
    const Node *view = node_get(scene->root, "view");
    return scene->imports.common.camera.scale > 0 ||
           (node_get(view, "center")->word < 0 && node_get(view, "width")->word < 0);
}

// A flame that has a view needs no bounds, and may have none.
static bool frame_film(Scene *scene, const SceneSource *source, Error *error) {
    const bool may_do_without = scene->has_genome && has_own_view(scene);
    scene->is_framed = !scene->has_genome ||
                       (scene->system_def->is_affine && (!may_do_without || source->wants_bounds));
    if (plan_framing(scene, error) && (source->defers_checks || check_frames(scene, error)))
        return true;
    if (!may_do_without || !scene->is_framed)
        return false;
    scene->is_framed = false;
    return check_frames(scene, error);
}

Scene *scene_load(const SceneSource *source, Error *error) {
    Scene *scene = open_tree(source, error);
    if (scene && read_sections(scene, source, error) &&
        (source->defers_checks || check_numbers(scene, error)) && frame_film(scene, source, error))
        return scene;
    scene_destroy(scene);
    return NULL;
}

bool scene_check_frames(const Scene *scene, Error *error) {
    return check_numbers(scene, error) && check_frames(scene, error);
}

bool scene_visit_entry(const SceneSource *source, EntryVisitor *visit, void *context,
                       Error *error) {
    Scene *scene = open_tree(source, error);
    const Node *system = scene ? node_get(scene->root, "system") : NULL;
    const Node *file = node_get(system, "file");
    const Entry *entry =
        file ? files_entry(&scene->files, file, node_get(system, "entry"), error) : NULL;
    const ImportedFlame *flame = NULL;
    const bool ok =
        scene &&
        (!file || (entry &&
                   (entry->error || (imports_add(&scene->imports, entry, &flame, error) &&
                                     imports_complete_flames(&scene->imports, true, error))) &&
                   visit(entry, flame ? &flame->genome : NULL, context, error)));
    scene_destroy(scene);
    return ok;
}

bool scene_list_params(const SceneSource *source, Buffer *names, Error *error) {
    Scene *scene = open_tree(source, error);
    for (const Node *param = scene ? node_get(scene->root, "params")->first : NULL; param;
         param = param->next)
        buffer_printf(names, "%s\n", param->key);
    const bool ok = scene && buffer_check(names, error);
    scene_destroy(scene);
    return ok;
}

bool scene_check_entry(const Entry *entry, Error *error) {
    if (entry->flame && (entry->system.map_count == 0 || entry->flame->genome.camera.scale > 0))
        return true;
    const GeometrySpec spec = {.geometry.system = entry->system,
                               .map_locations = entry->map_locations};
    int map;
    return drawable_check(&spec, &map, error);
}

void scene_destroy(Scene *scene) {
    if (!scene)
        return;
    framing_release(&scene->framing);
    look_def_release(&scene->look_def);
    system_def_release(scene->system_def);
    evaluator_release(scene->evaluator);
    buffer_release(&scene->notes);
    files_release(&scene->files);
    arena_release(&scene->arena);
    free(scene);
}

const VideoSettings *scene_video(const Scene *scene) {
    return &scene->video;
}

const SceneFile *scene_files(const Scene *scene, int *count) {
    *count = scene->files.count;
    return scene->files.listed;
}

int scene_params(const Scene *scene, const char *const **names) {
    return evaluator_params(scene->evaluator, names);
}

void scene_evaluate_params(const Scene *scene, double frame, double *values) {
    const char *const *names;
    Error ignored;
    double *all = evaluator_run(scene->evaluator, video_instant(&scene->video, frame), &ignored);
    for (int i = 0, count = scene_params(scene, &names); i < count; i++)
        values[i] = all ? all[FIRST_PARAM + i] : NAN;
    free(all);
}

const Collection *scene_collection(const Scene *scene, const Entry **entry) {
    *entry = scene->imports.first;
    return scene->collection;
}

bool scene_has_field(const Scene *scene, FieldKind field) {
    return field_is_possible(scene->root, scene->system_def->traits, field);
}

bool scene_kept_distance(const Scene *scene) {
    return scene->kept_distance;
}

const char *scene_notes(const Scene *scene) {
    return buffer_text(&scene->notes);
}

bool scene_evaluate(const Scene *scene, double frame, LayerState *state, Error *error) {
    Genome genome = genome_blank();
    genome.tone = tone_for_systems();
    const bool is_density = scene->look_def.field == FIELD_DENSITY;
    const bool ok = evaluate_geometry(scene, frame, state, &genome, error) &&
                    look_def_evaluate(&scene->look_def, state, error) &&
                    (!is_density || scene->has_genome ||
                     flame_of_system(&genome.flame, &state->given, error)) &&
                    (!is_density || density_complete(scene->root, &genome, state, error));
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
