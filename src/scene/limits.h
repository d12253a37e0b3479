// What a scene may ask for at most. docs/scenes.md states the same figures.
#ifndef SCENE_LIMITS_H
#define SCENE_LIMITS_H

enum {
    SCENE_VERSION = 1,
    SCENE_BYTES_MAX = 8 << 20,
    SCENE_NESTING_MAX = 32,
    SCENE_NODES_MAX = 500000, // with aliases written out
    SCENE_ANCHORS_MAX = 4096,
    SCENE_NAME_MAX = 64,
    SCENE_TEXT_MAX = 4096, // bytes in one value, be it an expression, a title or a path
    SCENE_EXPRESSIONS_MAX = 32768,
    SCENE_EXPRESSION_BYTES_MAX = 1 << 20, // of them all together
    SCENE_PARAMS_MAX = 1024,
    SCENE_KEYS_MAX = 10000,
    SCENE_MAPS_MAX = 4096,
    SCENE_STOPS_MAX = 256,
    SCENE_COLORS_MAX = 4096,
    SCENE_FILES_MAX = 256,
    SCENE_FRAMES_MAX = 1000000,
    SCENE_FPS_MAX = 1000,
    SCENE_SIDE_MAX = 16384,
};

#endif
