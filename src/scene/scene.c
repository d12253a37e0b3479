#include "scene/scene.h"

#include "base/memory.h"
#include "scene/audio_def.h"
#include "scene/expr/data_curve.h"
#include "scene/expr/units.h"
#include "scene/idle_keys.h"
#include "scene/parse/tree.h"
#include "scene/video_settings.h"

struct Scene {
    Arena arena;
    FileSet files;
    Node *root;
    VideoSettings video;
    Buffer notes;
    Evaluator *evaluator;
    const Collection *collection; // that of system.file; or NULL
    FractalDef fractal;
    Layer layer; // which draws that
    Shot shot;
    Film film;
};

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
            animation_fit_film(&scene->video, scene->root, &scene->fractal.imports, error));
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
    bool ok = audio_def_read(&video->audio, root, &scene->files, analysis,
                             source->takes_files_whole, &scene->notes, error) &&
              video_settings_read(video, node_get(root, "video"), error) &&
              fit_film(scene, source, error) && audio_def_check_length(video, root, error);
    if (ok)
        units_resolve(root, video, &scene->notes);
    ok = ok &&
         (scene->evaluator = evaluator_create(&scene->arena, root, video->loop,
                                              source->compares_in_turn, error)) &&
         read_curves(scene, analysis, error);
    sound_analysis_release(&own);
    return ok;
}

static bool read_fractal(Scene *scene, const SceneSource *source, Error *error) {
    FractalDef *fractal = &scene->fractal;
    fractal->root = scene->root;
    fractal->video = &scene->video;
    fractal->evaluator = scene->evaluator;
    if (!fractal_def_read(fractal, source, error))
        return false;
    const Node *title = node_get(scene->root, "title");
    const Node *file = node_get(node_get(scene->root, "system"), "file");
    scene->video.title = title ? title->text : file ? fractal->imports.first->name : NULL;
    scene->video.transparent = fractal->look.transparent;
    return (!file || (scene->collection = files_collection(&scene->files, file, error))) &&
           fractal_def_frame(fractal, source, error);
}

static void make_film(Scene *scene) {
    const LookDef *look = &scene->fractal.look;
    const LayerKind kind = look->field == FIELD_DENSITY ? LAYER_DENSITY
                           : look_def_has_camera(look)  ? LAYER_LANDSCAPE
                                                        : LAYER_FIELD;
    scene->layer = (Layer){kind, &scene->video, &scene->fractal, 1, BLEND_MODE_NORMAL};
    scene->shot = (Shot){0, &scene->layer, 1};
    scene->film = (Film){&scene->video, &scene->shot, 1};
}

static Scene *open_tree(const SceneSource *source, Error *error) {
    Scene *scene = memory_alloc(1, sizeof *scene, error);
    if (scene)
        scene->fractal.imports =
            (Imports){.arena = &scene->arena, .files = &scene->files, .notes = &scene->notes};
    if (scene && (scene->root = tree_load(&scene->arena, &scene->files, source, error)))
        return scene;
    scene_destroy(scene);
    return NULL;
}

Scene *scene_load(const SceneSource *source, Error *error) {
    Scene *scene = open_tree(source, error);
    if (scene && read_time(scene, source, error) && read_fractal(scene, source, error) &&
        (source->takes_files_whole || files_make_excerpts(&scene->files, error))) {
        idle_keys_note(&scene->fractal, &scene->notes);
        make_film(scene);
        return scene;
    }
    scene_destroy(scene);
    return NULL;
}

bool scene_check_frames(const Scene *scene, Error *error) {
    return fractal_def_check_frames(&scene->fractal, error);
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
        scene && (!file || (entry &&
                            (entry->error ||
                             (imports_add(&scene->fractal.imports, entry, &flame, error) &&
                              imports_complete_flames(&scene->fractal.imports, true, error))) &&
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
    fractal_def_release(&scene->fractal);
    evaluator_release(scene->evaluator);
    buffer_release(&scene->notes);
    files_release(&scene->files);
    arena_release(&scene->arena);
    free(scene);
}

const VideoSettings *scene_video(const Scene *scene) {
    return &scene->video;
}

const Film *scene_film(const Scene *scene) {
    return &scene->film;
}

bool scene_is_animated(const Scene *scene) {
    return fractal_def_is_animated(&scene->fractal);
}

bool scene_has_chain(const Scene *scene) {
    return evaluator_has_chain(scene->evaluator);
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
    *entry = scene->fractal.imports.first;
    return scene->collection;
}

bool scene_has_field(const Scene *scene, FieldKind field) {
    return field_is_possible(scene->root, scene->fractal.system->traits, field);
}

bool scene_kept_distance(const Scene *scene) {
    return scene->fractal.kept_distance;
}

const char *scene_notes(const Scene *scene) {
    return buffer_text(&scene->notes);
}

bool scene_evaluate(const Scene *scene, double frame, LayerState *state, Error *error) {
    return layer_evaluate(&scene->layer, frame, state, error);
}
