#include "field/distance/cloud.h"

#include "base/memory.h"
#include "ifs/bounds.h"
#include "ifs/seeds.h"

enum { CELLS_MAX = 8192, MAPS_MAX = 2048 };

double clouds_cell(const Clouds *clouds, int level) {
    return clouds->size * exp2(-level / 2.0);
}

int clouds_level(const Clouds *clouds, int group, double cell) {
    const double level = ceil(2 * log2(clouds->size / cell));
    return (int)fmin(fmax(level, 0), clouds->of[group].finest);
}

static double map_load(Affine affine) {
    return fmin(1, 4 * pow(affine_stretch(affine), 2));
}

// Adds `outer` composed with each member of `group`, and returns their load; -1 on failure.
static double add_maps(const Clouds *clouds, Cloud *cloud, Affine outer, int group, Error *error) {
    const Group *members = &clouds->system->groups[group];
    if (!memory_reserve(&cloud->maps, &cloud->map_capacity,
                        cloud->map_count + (size_t)members->count, sizeof(CloudMap), error))
        return -1;
    double load = 0;
    for (int i = 0; i < members->count; i++) {
        const Map *map = &clouds->system->maps[members->members[i]];
        if (isnan(clouds->of[map->after].seed.x))
            continue;
        const Affine word = affine_compose(outer, map->affine);
        cloud->maps[cloud->map_count++] = (CloudMap){.affine = word, .source = map->after};
        load += map_load(word);
    }
    return load;
}

// Near its fixed point a slow map moves a point by less than a cell, and would leave a hole there.
static bool add_powers(Cloud *cloud, int group, Error *error) {
    const size_t count = cloud->map_count;
    if (!memory_reserve(&cloud->maps, &cloud->map_capacity, 2 * count, sizeof(CloudMap), error))
        return false;
    for (size_t i = 0; i < count; i++) {
        CloudMap power = cloud->maps[i];
        if (power.source != group || affine_stretch(power.affine) <= CLOUD_POWER_RATIO)
            continue;
        while (affine_stretch(power.affine) > CLOUD_RATIO)
            power.affine = affine_compose(power.affine, power.affine);
        cloud->maps[cloud->map_count++] = power;
    }
    return true;
}

// A very slow map may move no point out of its cell, even once it is composed. Each of its powers
// is a product of a few of these, which double.
static bool add_doublings(const Clouds *clouds, int group, Error *error) {
    Cloud *cloud = &clouds->of[group];
    const Group *members = &clouds->system->groups[group];
    for (int i = 0; i < members->count; i++) {
        const Map *map = &clouds->system->maps[members->members[i]];
        if (map->after != group || affine_stretch(map->affine) <= CLOUD_DOUBLING_RATIO)
            continue;
        for (Affine m = map->affine; affine_stretch(m) > CLOUD_RATIO; m = affine_compose(m, m)) {
            if (affine_stretch((Affine){m.a - 1, m.b, m.c, m.d - 1, 0, 0}) < 1.0 / CELLS_MAX)
                continue;
            if (!memory_reserve(&cloud->maps, &cloud->map_capacity, cloud->map_count + 1,
                                sizeof(CloudMap), error))
                return false;
            cloud->maps[cloud->map_count++] = (CloudMap){.affine = m, .source = group};
        }
    }
    return true;
}

// Each point passed over for a neighbour is an error, which a slow map hands on almost
// undiminished. So slow maps are composed until they halve it, as far as that stays cheap.
static bool make_maps(const Clouds *clouds, int group, Error *error) {
    Cloud *cloud = &clouds->of[group];
    double load = add_maps(clouds, cloud, AFFINE_IDENTITY, group, error);
    const size_t most = MAPS_MAX / (size_t)clouds->system->group_count;
    for (size_t i = 0, turns = 0; load >= 0 && i < cloud->map_count; turns++) {
        const CloudMap map = cloud->maps[i];
        if (affine_stretch(map.affine) <= CLOUD_RATIO || load > CLOUD_LOAD_MAX ||
            cloud->map_count >= most || turns > 4 * most) {
            i++;
            continue;
        }
        const double added = add_maps(clouds, cloud, map.affine, map.source, error);
        load = added < 0 ? -1 : load + added - 1;
        cloud->maps[i] = cloud->maps[--cloud->map_count];
    }
    if (load < 0 || !add_powers(cloud, group, error) || !add_doublings(clouds, group, error))
        return false;
    for (size_t i = 0; i < cloud->map_count; i++) {
        CloudMap *map = &cloud->maps[i];
        const Point image = affine_apply(map->affine, clouds->of[map->source].center);
        map->affine.e = image.x - cloud->center.x;
        map->affine.f = image.y - cloud->center.y;
        // A thin image packs its points closely across. Where maps are many, fewer will do.
        const double stretch = affine_stretch(map->affine);
        const double thin = fmax(sqrt(fabs(affine_determinant(map->affine))), stretch / 6);
        const double drop = -2 * log2(2 * (load > 3 * CLOUD_LOAD_MAX ? thin : stretch));
        map->drop = (int)fmin(fmax(drop + 0.5, 0), CLOUD_LEVELS);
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
        ok = make_maps(clouds, g, error);
    free(boxes);
    free(seeds);
    return ok;
}

void clouds_release(Clouds *clouds) {
    for (int g = 0; clouds->of && g < clouds->system->group_count; g++) {
        free(clouds->of[g].points);
        free(clouds->of[g].maps);
        free(clouds->of[g].taken);
    }
    free(clouds->of);
    *clouds = (Clouds){0};
}

static int source_level(const Clouds *clouds, const CloudMap *map, int level) {
    const int finest = clouds->of[map->source].finest;
    level = level > map->drop ? level - map->drop : 0;
    return level < finest ? level : finest;
}

void clouds_want(Clouds *clouds, int group, int level) {
    Cloud *cloud = &clouds->of[group];
    if (level <= cloud->wanted || isnan(cloud->seed.x))
        return;
    cloud->wanted = level;
    for (size_t i = 0; i < cloud->map_count; i++)
        clouds_want(clouds, cloud->maps[i].source, source_level(clouds, &cloud->maps[i], level));
}

void clouds_forget(Clouds *clouds) {
    for (int g = 0; g < clouds->system->group_count; g++)
        clouds->of[g].wanted = clouds->of[g].level;
}

// Marks the cell of a point, and says whether it was free. `scale` is in cells per scene unit.
static inline bool take_cell(const Cloud *cloud, float scale, CloudPoint point) {
    const unsigned column = (unsigned)(int)(point.x * scale + 0.5F * (float)cloud->columns);
    const unsigned row = (unsigned)(int)(point.y * scale + 0.5F * (float)cloud->rows);
    if (column >= (unsigned)cloud->columns || row >= (unsigned)cloud->rows)
        return false;
    const size_t cell = (size_t)row * (size_t)cloud->columns + column;
    const uint64_t bit = UINT64_C(1) << cell % 64, before = cloud->taken[cell / 64];
    cloud->taken[cell / 64] = before | bit;
    return !(before & bit);
}

static void offer(Cloud *cloud, float scale, Point p) {
    const CloudPoint point = {(float)p.x, (float)p.y};
    if (take_cell(cloud, scale, point))
        cloud->points[cloud->count++] = point;
}

// Fixed points go in first: they are often tips, which a slow map would be long in reaching.
static bool open_level(Cloud *cloud, int group, double cell, Error *error) {
    cloud->columns = 2 * (int)((cloud->box.xmax - cloud->box.xmin) / cell / 2) + 4;
    cloud->rows = 2 * (int)((cloud->box.ymax - cloud->box.ymin) / cell / 2) + 4;
    cloud->taken = memory_alloc((size_t)cloud->columns * (size_t)cloud->rows / 64 + 1,
                                sizeof *cloud->taken, error);
    if (!cloud->taken ||
        !memory_reserve(&cloud->points, &cloud->capacity, cloud->count + cloud->map_count + 1,
                        sizeof(CloudPoint), error))
        return false;
    const float scale = (float)(1 / cell);
    for (size_t i = 0; i < cloud->count; i++)
        take_cell(cloud, scale, cloud->points[i]);
    if (cloud->count == 0) {
        cloud->points[cloud->count++] = (CloudPoint){(float)(cloud->seed.x - cloud->center.x),
                                                     (float)(cloud->seed.y - cloud->center.y)};
        take_cell(cloud, scale, cloud->points[0]);
    }
    for (size_t i = 0; i < cloud->map_count; i++) {
        cloud->maps[i].done = 0;
        if (cloud->maps[i].source == group)
            offer(cloud, scale, affine_fixed_point(cloud->maps[i].affine));
    }
    return true;
}

static bool apply_map(Cloud *cloud, CloudMap *map, const Cloud *source, size_t end, float scale,
                      Error *error) {
    if (!memory_reserve(&cloud->points, &cloud->capacity, cloud->count + end - map->done,
                        sizeof(CloudPoint), error))
        return false;
    const Affine m = map->affine;
    const float a = (float)m.a, b = (float)m.b, c = (float)m.c, d = (float)m.d;
    const float e = (float)m.e, f = (float)m.f;
    const Cloud grid = *cloud;
    const CloudPoint *from = source->points;
    size_t count = cloud->count;
    for (size_t i = map->done; i < end; i++) {
        const CloudPoint point = {a * from[i].x + b * from[i].y + e,
                                  c * from[i].x + d * from[i].y + f};
        grid.points[count] = point;
        count += take_cell(&grid, scale, point);
    }
    cloud->count = count;
    map->done = end;
    return true;
}

// Applies every map to the points that it has not yet seen.
static bool apply_maps(Clouds *clouds, int level, bool *applied, Error *error) {
    const float scale = (float)(1 / clouds_cell(clouds, level));
    for (int g = 0; g < clouds->system->group_count; g++) {
        Cloud *cloud = &clouds->of[g];
        for (size_t i = 0; cloud->taken && i < cloud->map_count; i++) {
            CloudMap *map = &cloud->maps[i];
            const Cloud *source = &clouds->of[map->source];
            const int from = source_level(clouds, map, level);
            const size_t end = from <= source->level ? source->counts[from] : source->count;
            if (map->done == end)
                continue;
            *applied = true;
            if (!apply_map(cloud, map, source, end, scale, error))
                return false;
        }
    }
    return true;
}

bool clouds_grow(Clouds *clouds, Error *error) {
    for (int level = 0; level < CLOUD_LEVELS; level++) {
        for (int g = 0; g < clouds->system->group_count; g++)
            if (clouds->of[g].level < level && level <= clouds->of[g].wanted &&
                !open_level(&clouds->of[g], g, clouds_cell(clouds, level), error))
                return false;
        for (bool applied = true; applied;) {
            applied = false;
            if (!apply_maps(clouds, level, &applied, error))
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

bool clouds_probe(Clouds *clouds, Error *error) {
    for (int g = 0; g < clouds->system->group_count; g++)
        clouds_want(clouds, g, clouds_level(clouds, g, clouds->of[g].size / PROBE_CELLS));
    return clouds_grow(clouds, error);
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
        for (size_t i = 0; cloud->wanted > cloud->level && i < cloud->map_count; i++)
            work += 2 * clouds_forecast(clouds, cloud->maps[i].source,
                                        source_level(clouds, &cloud->maps[i], cloud->wanted));
    }
    return work;
}
