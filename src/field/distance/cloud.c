#include "field/distance/cloud.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/seeds.h"

enum { CELLS_MAX = 8192, STAMPS_MAX = 2048 };

// The most dots that a group's stamps may try, for each that it gets, if it is solid.
#define STAMP_LOAD_MAX 6.0

static double cell_of(const Clouds *clouds, int level) {
    return clouds->size * exp2(-level / 2.0);
}

int clouds_level(const Clouds *clouds, int group, double cell) {
    const double level = ceil(2 * log2(clouds->size / cell));
    return (int)fmin(fmax(level, 0), clouds->of[group].finest);
}

static double stamp_load(Affine affine) {
    return fmin(1, 4 * pow(affine_stretch(affine), 2));
}

// Adds `outer` composed with each member of `group`, and returns their load; -1 on failure.
static double add_stamps(const Clouds *clouds, Cloud *cloud, Affine outer, int group,
                         Error *error) {
    const Group *members = &clouds->system->groups[group];
    if (!memory_reserve(&cloud->stamps, &cloud->stamp_capacity,
                        cloud->stamp_count + (size_t)members->count, sizeof(Stamp), error))
        return -1;
    double load = 0;
    for (int i = 0; i < members->count; i++) {
        const Map *map = &clouds->system->maps[members->members[i]];
        if (isnan(clouds->of[map->after].seed.x))
            continue;
        const Affine word = affine_compose(outer, map->affine);
        cloud->stamps[cloud->stamp_count++] = (Stamp){.affine = word, .source = map->after};
        load += stamp_load(word);
    }
    return load;
}

// Near its fixed point a slow map moves a dot by less than a cell, and would leave a hole there.
static bool add_powers(Cloud *cloud, int group, Error *error) {
    const size_t count = cloud->stamp_count;
    if (!memory_reserve(&cloud->stamps, &cloud->stamp_capacity, 2 * count, sizeof(Stamp), error))
        return false;
    for (size_t i = 0; i < count; i++) {
        Stamp power = cloud->stamps[i];
        if (power.source != group || affine_stretch(power.affine) <= 0.75)
            continue;
        while (affine_stretch(power.affine) > 0.6)
            power.affine = affine_compose(power.affine, power.affine);
        cloud->stamps[cloud->stamp_count++] = power;
    }
    return true;
}

// Each dot passed over for a neighbour is an error, which a slow map hands on almost undiminished.
// So slow maps are composed until they halve it, as far as that stays cheap.
static bool make_stamps(const Clouds *clouds, int group, Error *error) {
    Cloud *cloud = &clouds->of[group];
    double load = add_stamps(clouds, cloud, AFFINE_IDENTITY, group, error);
    const size_t most = STAMPS_MAX / (size_t)clouds->system->group_count;
    for (size_t i = 0, turns = 0; load >= 0 && i < cloud->stamp_count; turns++) {
        const Stamp stamp = cloud->stamps[i];
        if (affine_stretch(stamp.affine) <= 0.6 || load > STAMP_LOAD_MAX ||
            cloud->stamp_count >= most || turns > 4 * most) {
            i++;
            continue;
        }
        const double added = add_stamps(clouds, cloud, stamp.affine, stamp.source, error);
        load = added < 0 ? -1 : load + added - 1;
        cloud->stamps[i] = cloud->stamps[--cloud->stamp_count];
    }
    if (load < 0 || !add_powers(cloud, group, error))
        return false;
    for (size_t i = 0; i < cloud->stamp_count; i++) {
        Stamp *stamp = &cloud->stamps[i];
        const Point image = affine_apply(stamp->affine, clouds->of[stamp->source].center);
        stamp->affine.e = image.x - cloud->center.x;
        stamp->affine.f = image.y - cloud->center.y;
        // A thin image packs its dots closely across. Where stamps are many, it makes do with
        // fewer.
        const double stretch = affine_stretch(stamp->affine);
        const double thin = fmax(sqrt(fabs(affine_determinant(stamp->affine))), stretch / 6);
        const double drop = -2 * log2(2 * (load > 3 * STAMP_LOAD_MAX ? thin : stretch));
        stamp->drop = (int)fmin(fmax(drop + 0.5, 0), CLOUD_LEVELS);
    }
    return true;
}

static void place_clouds(Clouds *clouds, const Box *boxes, const Point *seeds) {
    for (int g = 0; g < clouds->system->group_count; g++) {
        const Box box = boxes[g];
        clouds->of[g] = (Cloud){.box = box, .seed = seeds[g], .level = -1, .wanted = -1};
        if (isnan(seeds[g].x))
            continue;
        clouds->of[g].center = box_center(box);
        clouds->of[g].size = fmax(box.xmax - box.xmin, box.ymax - box.ymin);
        clouds->size = fmax(clouds->size, clouds->of[g].size);
    }
    if (clouds->size == 0)
        clouds->size = 1;
    for (int g = 0; g < clouds->system->group_count; g++)
        clouds->of[g].finest =
            (int)fmin(2 * log2(CELLS_MAX * clouds->size / clouds->of[g].size), CLOUD_LEVELS - 1);
}

bool clouds_init(Clouds *clouds, const System *system, Error *error) {
    const size_t count = (size_t)system->group_count;
    *clouds = (Clouds){system, memory_alloc(count, sizeof(Cloud), error), 0};
    Box *boxes = memory_alloc(count, sizeof *boxes, error);
    Point *seeds = memory_alloc(count, sizeof *seeds, error);
    bool ok = clouds->of && boxes && seeds && bounds_boxes(system, 2e-3, boxes, error) &&
              seeds_find(system, seeds, error);
    if (ok)
        place_clouds(clouds, boxes, seeds);
    for (int g = 0; ok && g < system->group_count; g++)
        ok = make_stamps(clouds, g, error);
    free(boxes);
    free(seeds);
    return ok;
}

void clouds_release(Clouds *clouds) {
    for (int g = 0; clouds->of && g < clouds->system->group_count; g++) {
        free(clouds->of[g].dots);
        free(clouds->of[g].stamps);
        free(clouds->of[g].taken);
    }
    free(clouds->of);
    *clouds = (Clouds){0};
}

static int source_level(const Clouds *clouds, const Stamp *stamp, int level) {
    const int finest = clouds->of[stamp->source].finest;
    level = level > stamp->drop ? level - stamp->drop : 0;
    return level < finest ? level : finest;
}

void clouds_want(Clouds *clouds, int group, int level) {
    Cloud *cloud = &clouds->of[group];
    if (level <= cloud->wanted || isnan(cloud->seed.x))
        return;
    cloud->wanted = level;
    for (size_t i = 0; i < cloud->stamp_count; i++)
        clouds_want(clouds, cloud->stamps[i].source,
                    source_level(clouds, &cloud->stamps[i], level));
}

void clouds_forget(Clouds *clouds) {
    for (int g = 0; g < clouds->system->group_count; g++)
        clouds->of[g].wanted = clouds->of[g].level;
}

// Marks the cell of a dot, and says whether it was free. `scale` is in cells per scene unit.
static inline bool take_cell(const Cloud *cloud, float scale, Dot dot) {
    const unsigned column = (unsigned)(int)(dot.x * scale + 0.5F * (float)cloud->columns);
    const unsigned row = (unsigned)(int)(dot.y * scale + 0.5F * (float)cloud->rows);
    if (column >= (unsigned)cloud->columns || row >= (unsigned)cloud->rows)
        return false;
    const size_t cell = (size_t)row * (size_t)cloud->columns + column;
    const uint64_t bit = UINT64_C(1) << cell % 64, before = cloud->taken[cell / 64];
    cloud->taken[cell / 64] = before | bit;
    return !(before & bit);
}

static void offer(Cloud *cloud, float scale, Point p) {
    const Dot dot = {(float)p.x, (float)p.y};
    if (take_cell(cloud, scale, dot))
        cloud->dots[cloud->count++] = dot;
}

// Fixed points go in first: they are often tips, which a slow map would be long in reaching.
static bool open_level(Cloud *cloud, int group, double cell, Error *error) {
    cloud->columns = 2 * (int)((cloud->box.xmax - cloud->box.xmin) / cell / 2) + 4;
    cloud->rows = 2 * (int)((cloud->box.ymax - cloud->box.ymin) / cell / 2) + 4;
    cloud->taken = memory_alloc((size_t)cloud->columns * (size_t)cloud->rows / 64 + 1,
                                sizeof *cloud->taken, error);
    if (!cloud->taken || !memory_reserve(&cloud->dots, &cloud->capacity,
                                         cloud->count + cloud->stamp_count + 1, sizeof(Dot), error))
        return false;
    const float scale = (float)(1 / cell);
    for (size_t i = 0; i < cloud->count; i++)
        take_cell(cloud, scale, cloud->dots[i]);
    if (cloud->count == 0) {
        cloud->dots[cloud->count++] = (Dot){(float)(cloud->seed.x - cloud->center.x),
                                            (float)(cloud->seed.y - cloud->center.y)};
        take_cell(cloud, scale, cloud->dots[0]);
    }
    for (size_t i = 0; i < cloud->stamp_count; i++) {
        cloud->stamps[i].done = 0;
        if (cloud->stamps[i].source == group)
            offer(cloud, scale, affine_fixed_point(cloud->stamps[i].affine));
    }
    return true;
}

static bool press(Cloud *cloud, Stamp *stamp, const Cloud *source, size_t end, float scale,
                  Error *error) {
    if (!memory_reserve(&cloud->dots, &cloud->capacity, cloud->count + end - stamp->done,
                        sizeof(Dot), error))
        return false;
    const Affine m = stamp->affine;
    const float a = (float)m.a, b = (float)m.b, c = (float)m.c, d = (float)m.d;
    const float e = (float)m.e, f = (float)m.f;
    const Cloud grid = *cloud;
    const Dot *from = source->dots;
    size_t count = cloud->count;
    for (size_t i = stamp->done; i < end; i++) {
        const Dot dot = {a * from[i].x + b * from[i].y + e, c * from[i].x + d * from[i].y + f};
        grid.dots[count] = dot;
        count += take_cell(&grid, scale, dot);
    }
    cloud->count = count;
    stamp->done = end;
    return true;
}

// Applies every stamp to the dots that it has not yet seen.
static bool press_all(Clouds *clouds, int level, bool *pressed, Error *error) {
    const float scale = (float)(1 / cell_of(clouds, level));
    for (int g = 0; g < clouds->system->group_count; g++) {
        Cloud *cloud = &clouds->of[g];
        for (size_t i = 0; cloud->taken && i < cloud->stamp_count; i++) {
            Stamp *stamp = &cloud->stamps[i];
            const Cloud *source = &clouds->of[stamp->source];
            const int from = source_level(clouds, stamp, level);
            const size_t end = from <= source->level ? source->counts[from] : source->count;
            if (stamp->done == end)
                continue;
            *pressed = true;
            if (!press(cloud, stamp, source, end, scale, error))
                return false;
        }
    }
    return true;
}

bool clouds_grow(Clouds *clouds, Error *error) {
    for (int level = 0; level < CLOUD_LEVELS; level++) {
        for (int g = 0; g < clouds->system->group_count; g++)
            if (clouds->of[g].level < level && level <= clouds->of[g].wanted &&
                !open_level(&clouds->of[g], g, cell_of(clouds, level), error))
                return false;
        for (bool pressed = true; pressed;) {
            pressed = false;
            if (!press_all(clouds, level, &pressed, error))
                return false;
        }
        for (int g = 0; g < clouds->system->group_count; g++) {
            Cloud *cloud = &clouds->of[g];
            if (cloud->taken)
                cloud->counts[cloud->level = level] = cloud->count;
            free(cloud->taken);
            cloud->taken = NULL;
        }
    }
    return true;
}

double clouds_forecast(const Clouds *clouds, int group, int level) {
    const Cloud *cloud = &clouds->of[group];
    if (level <= cloud->level)
        return (double)cloud->counts[level];
    const double growth =
        cloud->level < 2 ? 4 : (double)cloud->count / (double)cloud->counts[cloud->level - 2];
    return (double)cloud->count * pow(fmin(growth, 4), (level - cloud->level) / 2.0);
}

// All the coarser levels together cost about as much as the last.
double clouds_work(const Clouds *clouds) {
    double work = 0;
    for (int g = 0; g < clouds->system->group_count; g++) {
        const Cloud *cloud = &clouds->of[g];
        for (size_t i = 0; cloud->wanted > cloud->level && i < cloud->stamp_count; i++)
            work += 2 * clouds_forecast(clouds, cloud->stamps[i].source,
                                        source_level(clouds, &cloud->stamps[i], cloud->wanted));
    }
    return work;
}
