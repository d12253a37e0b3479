// What the scene reader promises for any text at all. Run from the project's root.
#ifndef FUZZ_SCENE_PROMISES_H
#define FUZZ_SCENE_PROMISES_H

#include <string.h>

#include "scene/parse/tree.h"
#include "scene/scene.h"
#include "scene/video_settings.h"

// The text stands in for a file in this folder, so that it can name the files beside it.
#define SCENE_SEEDS "tests/fuzz/seeds/scene/"

enum { PROMISE_SETTINGS_MAX = 8, PROMISE_FRAMES_MAX = 8 };

static inline bool leaves_folder(const Node *node) {
    const bool is_path = !strcmp(node->key, "file") || !strcmp(node->key, "shader") ||
                         !strcmp(node->key, "palette") || !strcmp(node->key, "data");
    bool leaves = is_path && strchr(node->text, '/');
    for (const Node *child = node->first; child && !leaves; child = child->next)
        leaves = leaves_folder(child);
    return leaves;
}

static inline const char *check_refusal(const Error *error) {
    if (error->status != STATUS_BAD_INPUT)
        return "a refusal is bad input";
    const char *message = error->message;
    return !strncmp(message, SCENE_SEEDS, strlen(SCENE_SEEDS)) || !strncmp(message, "--set ", 6)
               ? NULL
               : "a refusal names its location";
}

static inline const char *check_state(const LayerState *state) {
    const Fractal *fractal = &state->fractal;
    for (int i = 0; i < state->param_count; i++)
        if (!isfinite(state->param_values[i]))
            return "parameters are finite";
    const Geometry *geometry = &fractal->geometry;
    for (int i = 0; geometry->kind == GEOMETRY_IFS && i < geometry->system.map_count; i++)
        if (!(affine_stretch(geometry->system.maps[i].affine) < 1))
            return "the maps that are drawn contract";
    if (!(state->view.width > 0 && isfinite(state->view.width) && isfinite(state->view.center.x) &&
          isfinite(state->view.center.y)))
        return "the view is finite";
    if (fractal->field == FIELD_DENSITY)
        return state->flame.count > 0 ? NULL : "a density has a flame";
    return fractal->disc.radius > 0 && isfinite(fractal->disc.radius) && fractal->depth > 0 &&
                   isfinite(fractal->depth)
               ? NULL
               : "the disc and depth are finite";
}

static inline const char *check_source(const SceneSource *source) {
    Error error;
    Scene *scene = scene_load(source, &error);
    if (!scene)
        return check_refusal(&error);
    const char *broken = NULL;
    LayerState state = {0};
    for (int frame = 0; !broken && frame < scene_video(scene)->frames; frame += 3)
        broken = scene_evaluate(scene, frame, &state, &error)
                     ? check_state(&state)
                     : "every frame of a scene that loads can be had";
    layer_state_release(&state);
    scene_destroy(scene);
    return broken;
}

// A line that starts "#set " is an override. Long films are cut short, since they only take time.
static inline const char *check_scene_text(const char *text, const char *name) {
    const char *settings[PROMISE_SETTINGS_MAX + 1];
    SceneSource source = {.path = name, .text = text, .overrides = settings};
    Arena arena = {0};
    FileSet files = {0};
    Error error;
    for (const char *at = text;
         source.override_count < PROMISE_SETTINGS_MAX && (at = strstr(at, "#set "));) {
        at += strlen("#set ");
        settings[source.override_count++] = arena_text(&arena, at, strcspn(at, "\n"), &error);
    }
    const Node *root = tree_load(&arena, &files, &source, &error);
    VideoSettings video = {0};
    if (root && video_settings_read(&video, node_get(root, "video"), &error) &&
        video.frames > PROMISE_FRAMES_MAX)
        settings[source.override_count++] = "video.frames=4";
    const char *broken = !root                 ? check_refusal(&error)
                         : leaves_folder(root) ? NULL
                                               : check_source(&source);
    files_release(&files);
    arena_release(&arena);
    return broken;
}

#endif
