#include "field/cascade/plan/words.h"

#include "base/memory.h"

static bool reserve(Words *words, size_t more, Error *error) {
    return memory_reserve(&words->items, &words->capacity, words->count + more, sizeof(Word),
                          error);
}

static Floats linear_of(Affine m) {
    return (Floats){(float)m.a, (float)m.b, (float)m.c, (float)m.d};
}

bool words_start_groups(Words *words, const Inverse *inverse, Error *error) {
    const int count = inverse->fractal->geometry.system.group_count;
    words->inverse = inverse;
    words->count = 0;
    if (!reserve(words, (size_t)count, error))
        return false;
    for (int group = 0; group < count; group++)
        words->items[words->count++] = (Word){.back = AFFINE_IDENTITY,
                                              .linear = linear_of(AFFINE_IDENTITY),
                                              .least_gain = 1,
                                              .most_gain = 1,
                                              .gain = 1,
                                              .group = group,
                                              .first_group = group,
                                              .parent = -1};
    return true;
}

bool words_start_window(Words *words, const Inverse *inverse, const Window *window, Error *error) {
    const Fractal *fractal = inverse->fractal;
    const Disc disc = fractal->disc;
    const Affine back = inverse_locate(fractal, window);
    words->inverse = inverse;
    words->count = 0;
    if (!reserve(words, 1, error))
        return false;
    words->items[words->count++] = (Word){
        .back = back,
        .linear = linear_of(back),
        .x = ((long double)window->anchor.x - disc.center.x + window->to_scene.e) / disc.radius,
        .y = ((long double)window->anchor.y - disc.center.y + window->to_scene.f) / disc.radius,
        .least_gain = affine_stretch(back),
        .most_gain = affine_stretch(back),
        .gain = affine_stretch(back),
        .digit = inverse_addresses(fractal),
        .group = fractal->geometry.system.shown,
        .parent = -1};
    return true;
}

static void find_slower_siblings(const Words *words, int first, int count) {
    int slowest = first;
    for (int i = first; i < first + count; i++)
        slowest = words->items[i].gain < words->items[slowest].gain ? i : slowest;
    for (int i = first; i < first + count; i++)
        if (i != slowest && words->items[i].steps <= words->items[slowest].steps)
            words->items[i].slower_sibling = slowest;
}

bool words_grow(Words *words, int word, Error *error) {
    if (words->items[word].children)
        return true;
    const Group *group = &words->inverse->groups[words->items[word].group];
    if (!reserve(words, (size_t)group->count, error))
        return false;
    Word *parent = &words->items[word];
    const float digit = inverse_next_digit(words->inverse->fractal, parent->digit);
    parent->children = (int)words->count;
    for (int i = 0; i < group->count; i++) {
        const InverseMap *map = &words->inverse->maps[group->members[i]];
        const Affine m = map->back;
        Word child = {.back = affine_compose(m, parent->back),
                      .x = m.a * parent->x + m.b * parent->y + m.e,
                      .y = m.c * parent->x + m.d * parent->y + m.f,
                      .gain = parent->gain * map->gain,
                      .time = parent->time + map->steps,
                      .steps = map->steps,
                      .address = parent->address + digit * (float)map->label,
                      .digit = digit,
                      .group = map->after,
                      .first_group = parent->first_group,
                      .parent = word};
        child.linear = linear_of(child.back);
        child.back.e = (double)child.x;
        child.back.f = (double)child.y;
        child.most_gain = affine_stretch(child.back);
        child.least_gain = child.gain * child.gain / child.most_gain;
        words->items[words->count++] = child;
    }
    find_slower_siblings(words, parent->children, group->count);
    return true;
}

void words_release(Words *words) {
    free(words->items);
    *words = (Words){0};
}
