#include "layer/frame_key.h"

#include <string.h>

static void add_system(FrameKey *key, const System *system) {
    const int counts[] = {system->map_count, system->group_count, system->shown};
    FRAME_KEY_ADD(key, counts);
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const double numbers[] = {map->after, map->weight, map->steps, map->label, map->is_exact};
        FRAME_KEY_ADD(key, map->affine);
        FRAME_KEY_ADD(key, numbers);
    }
    for (int i = 0; i < system->group_count; i++) {
        const Group *group = &system->groups[i];
        FRAME_KEY_ADD(key, group->count);
        for (int member = 0; member < group->count; member++)
            FRAME_KEY_ADD(key, group->members[member]);
    }
}

void frame_key_add_fractal(FrameKey *key, const Fractal *fractal) {
    const double numbers[] = {fractal->contraction, fractal->depth, fractal->ceiling,
                              fractal->label_count, fractal->address_length};
    FRAME_KEY_ADD(key, numbers);
    FRAME_KEY_ADD(key, fractal->disc);
    switch (fractal->geometry.kind) {
    case GEOMETRY_IFS:
        add_system(key, &fractal->geometry.system);
        break;
    case GEOMETRY_JULIA:
        FRAME_KEY_ADD(key, fractal->geometry.julia);
        break;
    }
}

void frame_key_add_flame(FrameKey *key, const Flame *flame) {
    const int counts[] = {flame->count, flame->final_count, flame->variation_count};
    FRAME_KEY_ADD(key, counts);
    for (int i = 0; i < flame->count + flame->final_count; i++)
        FRAME_KEY_ADD(key, flame->xforms[i]);
    for (int i = 0; i < flame->variation_count; i++) {
        const Variation *own = &flame->variations[i];
        const double numbers[] = {own->kind, own->stage, own->weight, own->presence, own->adds};
        FRAME_KEY_ADD(key, numbers);
        FRAME_KEY_ADD(key, own->params);
    }
    for (int i = 0; i < flame->factor_count; i++)
        FRAME_KEY_ADD(key, flame->factors[i]);
}

bool frame_key_changed(FrameKey *key) {
    const Buffer next = key->next, last = key->last;
    const bool changed = next.failed || last.failed || next.length != last.length ||
                         memcmp(buffer_text(&next), buffer_text(&last), next.length) != 0;
    buffer_release(&key->last);
    *key = (FrameKey){.last = next};
    return changed;
}

void frame_key_forget(FrameKey *key) {
    buffer_release(&key->next);
    buffer_release(&key->last);
}
