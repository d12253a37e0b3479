#include "scene/scene.h"

#include <stdlib.h>
#include <string.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "scene/film.h"
#include "scene/framing.h"
#include "scene/style.h"
#include "scene/tree.h"

struct Scene {
    Arena arena;
    Files files;
    Node *root;
    VideoSettings film;
    Buffer notes;
    Imports imports;
    Numbers *numbers;
    Shape *shape;
    Style style;
    Framing *framing;
};

static bool is_animated(const Scene *scene) {
    return scene->film.frames > 1 && (numbers_vary(scene->numbers) || shape_moves(scene->shape));
}

static bool name_frame(double frame, Error *error) {
    if (error->status == STATUS_BAD_INPUT)
        error_append(error, " (at frame %.10g)", frame);
    return false;
}

static bool is_word(const Node *node, const char *word) {
    return strcmp(node->text, word) == 0;
}

static bool sketch_at(void *context, double frame, Sketch *sketch, Error *error) {
    const Scene *scene = context;
    const Instant instant = film_instant(&scene->film, frame);
    *sketch = (Sketch){0};
    if (!numbers_update(scene->numbers, instant, error))
        return name_frame(instant.frame, error);
    const Node *escape = node_get(scene->root, "escape"), *view = node_get(scene->root, "view");
    const Node *radius = node_get(escape, "radius"), *steps = node_get(escape, "steps");
    const Node *passes = node_get(escape, "passes"),
               *address = node_get(scene->style.color, "address");
    *sketch = (Sketch){
        .kind = scene->style.field,
        .disc = {node_point(node_get(escape, "center")), radius->number},
        .precision = node_number(escape, "precision"),
        .thickness = node_number(escape, "thickness"),
        .passes = passes ? passes->number : INFINITY,
        .steps_by_scale = steps ? is_word(steps, "scale") : scene->imports.first != NULL,
        .address_length = isnan(address->number) ? 0 : (int)(address->number + 1e-9),
        .view = {node_point(node_get(view, "center")), node_number(view, "width"),
                 node_number(view, "rotate")},
        .fit_each_frame = is_word(node_get(view, "fit"), "frame"),
        .radius_place = radius->location,
        .address_place = address->location,
    };
    if (shape_sketch(scene->shape, instant.t, sketch, error))
        return true;
    system_release(&sketch->system);
    return is_animated(scene) && name_frame(instant.frame, error);
}

// The numbers alone are cheap, and a fault in one is best named at the first frame that has it.
static bool check_numbers(const Scene *scene, Error *error) {
    const int count = is_animated(scene) ? scene->film.frames : 1;
    for (int frame = 0; frame < count; frame++)
        if (!cancel_check(error) ||
            !numbers_update(scene->numbers, film_instant(&scene->film, frame), error))
            return name_frame(frame, error);
    return true;
}

static bool check_frames(Scene *scene, Error *error) {
    const int count = is_animated(scene) ? scene->film.frames : 1;
    for (int frame = 0; frame < count; frame++) {
        Sketch sketch;
        if (!cancel_check(error) || !sketch_at(scene, frame, &sketch, error))
            return false;
        const bool ok = framing_check(scene->framing, &sketch, frame, error);
        system_release(&sketch.system);
        if (!ok)
            return count > 1 && name_frame(frame, error);
    }
    return true;
}

static bool frame_film(Scene *scene, Error *error) {
    const VideoSettings *film = &scene->film;
    const FramingParams params = {is_animated(scene) ? film->frames : 1, film->loop,
                                  (double)film->width / film->height, sketch_at, scene};
    scene->framing = framing_create(&params, error);
    shape_settle(scene->shape);
    if (scene->framing && framing_note(scene->framing))
        buffer_printf(&scene->notes, "%s\n", framing_note(scene->framing));
    return scene->framing && buffer_check(&scene->notes, error);
}

static bool read_sections(Scene *scene, Error *error) {
    Node *root = scene->root;
    VideoSettings *film = &scene->film;
    scene->imports = (Imports){.files = &scene->files, .notes = &scene->notes};
    if (!film_read(film, node_get(root, "video"), error))
        return false;
    scene->numbers = numbers_create(root, film->loop, error);
    if (scene->numbers)
        scene->shape = shape_create(node_get(root, "system"), film->loop, &scene->imports, error);
    if (!scene->shape || !style_init(&scene->style, root, &scene->imports, error))
        return false;
    film->transparent = scene->style.transparent;
    if (node_get(root, "title"))
        film->title = node_get(root, "title")->text;
    else if (node_get(node_get(root, "system"), "file"))
        film->title = scene->imports.first->name;
    return true;
}

static Scene *open_tree(const SceneSource *source, Error *error) {
    Scene *scene = memory_alloc(1, sizeof *scene, error);
    if (scene && (scene->root = tree_load(&scene->arena, &scene->files, source, error)))
        return scene;
    scene_destroy(scene);
    return NULL;
}

Scene *scene_load(const SceneSource *source, Error *error) {
    Scene *scene = open_tree(source, error);
    if (scene && read_sections(scene, error) && check_numbers(scene, error) &&
        frame_film(scene, error) && check_frames(scene, error))
        return scene;
    scene_destroy(scene);
    return NULL;
}

bool scene_visit_entry(const SceneSource *source, EntryVisitor *visit, void *context,
                       Error *error) {
    Scene *scene = open_tree(source, error);
    const Node *system = scene ? node_get(scene->root, "system") : NULL;
    const Node *file = node_get(system, "file");
    const Entry *entry =
        file ? files_entry(&scene->files, file, node_get(system, "entry"), error) : NULL;
    const bool ok = scene && (!file || (entry && visit(entry, context, error)));
    scene_destroy(scene);
    return ok;
}

void scene_destroy(Scene *scene) {
    if (!scene)
        return;
    framing_destroy(scene->framing);
    style_release(&scene->style);
    shape_destroy(scene->shape);
    numbers_destroy(scene->numbers);
    buffer_release(&scene->notes);
    files_release(&scene->files);
    arena_release(&scene->arena);
    free(scene);
}

const VideoSettings *scene_video(const Scene *scene) {
    return &scene->film;
}

const SceneFile *scene_files(const Scene *scene, int *count) {
    *count = scene->files.count;
    return scene->files.listed;
}

const char *scene_notes(const Scene *scene) {
    return buffer_text(&scene->notes);
}

bool scene_evaluate(Scene *scene, double frame, FrameState *state, Error *error) {
    frame_state_release(state);
    const Instant instant = film_instant(&scene->film, frame);
    *state = (FrameState){.frame = instant.frame, .t = instant.t, .seconds = instant.seconds};
    Sketch sketch;
    if (!sketch_at(scene, instant.frame, &sketch, error))
        return false;
    state->given = sketch.system;
    state->system_location = sketch.system_location;
    const double *values;
    state->param_count = numbers_params(scene->numbers, &state->param_names, &values);
    state->param_values = memory_alloc((size_t)state->param_count, sizeof *values, error);
    if (!state->param_values || !style_apply(&scene->style, state, error))
        return false;
    memcpy(state->param_values, values, (size_t)state->param_count * sizeof *values);
    return framing_resolve(scene->framing, &sketch, instant.frame, &state->fractal, &state->view,
                           error) ||
           name_frame(instant.frame, error);
}

void frame_state_release(FrameState *state) {
    if (state->colors)
        free(state->colors->colors);
    free(state->colors);
    free(state->param_values);
    system_release(&state->given);
    system_release(&state->fractal.geometry.system);
    *state = (FrameState){0};
}
