// What cli/list.c still calls scene_check_entry() by.
#ifndef SCENE_FRAMING_SYSTEM_H
#define SCENE_FRAMING_SYSTEM_H

#include "scene/scene.h"

typedef Entry Sketch;
#define adjuster_check scene_check_entry

#endif
