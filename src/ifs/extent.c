// Chu and Chen's method (Computers & Graphics 27, 2003), run from the inside. They decompose maps
// until each shrinks boxes, and refine only the branch that decides a side. Here the box under
// refinement is that of known points. If a cut set of words sends it at most `over` beyond itself,
// and each word shrinks a box's margin by `ratio` < 1, then the attractor lies within
// over / (1 - ratio) of it. So a slow map or a tie along a side is settled as soon as its extreme
// point is known, where shrinking a large box would take thousands of rounds.
#include "ifs/extent.h"

#include <stdint.h>
#include <string.h>

#include "base/heap.h"
#include "base/memory.h"
#include "ifs/hull.h"

// Work is counted in words. More of it gives slow maps a tighter box, and costs time on each frame.
enum {
    WORK_MAX = 32000,
    WORK_ROUGH = WORK_MAX / 4, // for a tolerance of TOLERANCE_ROUGH or more, as frames ask for
    FIRST_SEARCH_WORK = 400,   // for a side in the first round; it doubles in each round after
    ROUNDS_MAX = 60,
    SEEN_SIZE = 512, // of the hash table that finds dominated words
};
#define TOLERANCE_ROUGH 1e-4
#define GAIN_SLACK 1.25 // a proof may be this many times as loose as the known points just gained

// A word, as one side sees it: it sends x to `offset + direction . x` along that side.
typedef struct {
    double direction[3], offset;
    int group, map, parent;
} SideWord;

typedef struct {
    const ExtentParams *params;
    Extent *extents;
    Extent *frozen; // as they were when the round began: the boxes that the proof is about
    SideWord *words;
    size_t count, capacity;
    Heap open;
    int seen[SEEN_SIZE];
    double goal; // the margin that is good enough
    long work, search_work;
    bool polishing;   // then only what is already proved counts
    const Hull *hull; // or NULL

    // The side being searched, and the farthest point met: `best_word` of `best_point`.
    double reference, best;
    SideWord best_word;
    const double *best_point;
} ExtentSearch;

static double dot(const double *u, const double *v) {
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

void extent_include(Extent *extent, int axes, const double point[3]) {
    for (int side = 0; side < 2 * axes; side++) {
        const double reach = side % 2 ? -point[side / 2] : point[side / 2];
        if (reach > extent->inner[side]) {
            extent->inner[side] = reach;
            memcpy(extent->points[side], point, sizeof extent->points[side]);
        }
    }
}

// The margin around the frozen boxes that this word calls for.
static double word_margin(const ExtentSearch *search, const SideWord *word) {
    const Extent *extent = &search->frozen[word->group];
    const double *v = word->direction, start = word->offset - search->reference;
    double ratio = 0, over = start, proved = start;
    for (int k = 0; k < search->params->axes; k++) {
        if (v[k] == 0)
            continue;
        const int side = 2 * k + (v[k] < 0);
        ratio += fabs(v[k]);
        over += fabs(v[k]) * extent->inner[side];
        proved += fabs(v[k]) * extent->outer[side];
    }
    const Disc disc = search->params->disc;
    const double by_disc =
        start + v[0] * disc.center.x + v[1] * disc.center.y + sqrt(dot(v, v)) * disc.radius;
    if (by_disc < proved)
        proved = by_disc;
    if (search->hull)
        proved = fmin(proved, start + hull_reach(search->hull, (Point){v[0], v[1]}));
    return !search->polishing && ratio < 1 && over < proved * (1 - ratio) ? over / (1 - ratio)
                                                                          : proved;
}

static void note_points(ExtentSearch *search, const SideWord *word) {
    const Extent *extent = &search->frozen[word->group];
    for (int side = 0; side < 2 * search->params->axes; side++) {
        const double reach = word->offset + dot(word->direction, extent->points[side]);
        if (reach > search->best) {
            search->best = reach;
            search->best_word = *word;
            search->best_point = extent->points[side];
        }
    }
}

// Words with one direction and group differ only by offset, and the lower can never win. This
// keeps ties and overlapping similarities from multiplying.
static bool is_dominated(ExtentSearch *search, const SideWord *word) {
    const double *v = word->direction;
    const float key = (float)(v[0] + 0.7548776662 * v[1] + 0.5698402910 * v[2]);
    uint32_t bits;
    memcpy(&bits, &key, sizeof bits);
    int *slot = &search->seen[((bits + (uint32_t)word->group) * 2654435761U >> 16) % SEEN_SIZE];
    if (*slot > 0 && (size_t)*slot < search->count) {
        const SideWord *other = &search->words[*slot];
        const double *u = other->direction, d[3] = {u[0] - v[0], u[1] - v[1], u[2] - v[2]};
        if (other->group == word->group && dot(d, d) <= 1e-26 * dot(v, v) && dot(v, v) < 1 &&
            other->offset >= word->offset - 1e-7 * search->goal)
            return true;
    }
    *slot = (int)search->count;
    return false;
}

static bool keep_word(ExtentSearch *search, SideWord word, double margin, Error *error) {
    if (!memory_reserve(&search->words, &search->capacity, search->count + 1, sizeof word, error))
        return false;
    search->words[search->count] = word;
    return heap_push(&search->open, margin, (int)search->count++, error);
}

// While the known points are still improving, a close proof would be wasted.
static double margin_wanted(const ExtentSearch *search) {
    const double gain = search->best - search->reference;
    return search->polishing ? gain + search->goal : fmax(search->goal, GAIN_SLACK * gain);
}

// Replaces a word by its extensions. Those that need no more work raise `*settled`.
static bool decompose(ExtentSearch *search, int index, double *settled, Error *error) {
    const System *graph = search->params->graph;
    const SideWord parent = search->words[index];
    const Group *group = &graph->groups[parent.group];
    search->work += group->count;
    for (int i = 0; i < group->count; i++) {
        const int member = group->members[i];
        const SpaceMap *map = &search->params->maps[member];
        const double *v = parent.direction;
        SideWord word = {
            {0}, parent.offset + dot(v, map->shift), graph->maps[member].after, member, index};
        if (search->frozen[word.group].empty)
            continue;
        for (int k = 0; k < 3; k++)
            word.direction[k] =
                v[0] * map->matrix[0][k] + v[1] * map->matrix[1][k] + v[2] * map->matrix[2][k];
        double margin = word_margin(search, &word);
        if (isnan(margin))
            margin = INFINITY;
        if (margin > 0)
            note_points(search, &word);
        if (margin <= (search->polishing ? margin_wanted(search) : search->goal))
            *settled = fmax(*settled, margin);
        else if (!is_dominated(search, &word) && !keep_word(search, word, margin, error))
            return false;
    }
    return true;
}

static void include_best(const ExtentSearch *search, Extent *extent) {
    double p[3];
    memcpy(p, search->best_point, sizeof p);
    for (const SideWord *word = &search->best_word; word->parent >= 0;
         word = &search->words[word->parent]) {
        const SpaceMap *map = &search->params->maps[word->map];
        const double q[3] = {p[0], p[1], p[2]};
        for (int k = 0; k < 3; k++)
            p[k] = dot(map->matrix[k], q) + map->shift[k];
    }
    extent_include(extent, search->params->axes, p);
}

// Raises `*margin` to what one side of one group calls for.
static bool search_side(ExtentSearch *search, int group, int side, double *margin, Error *error) {
    SideWord root = {.group = group, .parent = -1};
    root.direction[side / 2] = side % 2 ? -1 : 1;
    search->count = search->open.count = 0;
    search->reference = search->best = search->frozen[group].inner[side];
    search->best_point = NULL;
    if (!keep_word(search, root, search->frozen[group].outer[side] - search->reference, error))
        return false;
    const long limit = search->work + search->search_work;
    while (search->open.count > 0 && search->open.items[0].priority > margin_wanted(search) &&
           search->work < limit)
        if (!decompose(search, heap_pop(&search->open).index, margin, error))
            return false;
    if (search->open.count > 0)
        *margin = fmax(*margin, search->open.items[0].priority);
    if (search->best_point)
        include_best(search, &search->extents[group]);
    return true;
}

static double known_size(const ExtentSearch *search) {
    const int shown = search->params->graph->shown;
    double size = 0, reach = 0;
    for (int g = 0; g < search->params->graph->group_count; g++) {
        const Extent *extent = &search->extents[g];
        for (int side = 0; !extent->empty && side < 2 * search->params->axes; side++) {
            reach = fmax(reach, fabs(extent->inner[side]));
            if (g == shown || search->extents[shown].empty)
                size = fmax(size, extent->inner[side] + extent->inner[side ^ 1]);
        }
    }
    return fmax(size, 1e-6 * reach);
}

static bool run_round(ExtentSearch *search, double *margin, Error *error) {
    const int groups = search->params->graph->group_count, sides = 2 * search->params->axes;
    memcpy(search->frozen, search->extents, (size_t)groups * sizeof(Extent));
    search->goal = search->params->tolerance * known_size(search);
    *margin = 0;
    for (int g = 0; g < groups; g++)
        for (int side = 0; !search->frozen[g].empty && side < sides; side++)
            if (!search_side(search, g, side, margin, error))
                return false;
    for (int g = 0; g < groups; g++)
        for (int side = 0; side < sides; side++)
            search->extents[g].outer[side] =
                fmin(search->extents[g].outer[side], search->frozen[g].inner[side] + *margin);
    return true;
}

// Where the rounds have not settled every group at once, the one that is shown gets a deep search
// of its own, against what is proved so far.
static bool polish(ExtentSearch *search, long budget, Error *error) {
    const ExtentParams *params = search->params;
    const int shown = params->graph->shown, sides = 2 * params->axes;
    Hull hull;
    if (isfinite(params->disc.radius)) {
        if (!hull_init(&hull, params->graph, params->disc, error))
            return false;
        search->hull = &hull;
    }
    memcpy(search->frozen, search->extents, (size_t)params->graph->group_count * sizeof(Extent));
    search->polishing = true;
    search->goal = params->tolerance * known_size(search);
    search->search_work = budget / sides;
    bool ok = true;
    for (int side = 0; ok && !search->frozen[shown].empty && side < sides; side++) {
        double margin = 0, *outer = &search->extents[shown].outer[side];
        ok = search_side(search, shown, side, &margin, error);
        *outer = fmin(*outer, search->reference + margin);
    }
    search->hull = NULL;
    return ok;
}

// A round searches every group. Where just one is wanted, roughly, and a disc already bounds the
// rest, that may cost far more than it gains.
static bool rounds_pay(const ExtentParams *params, long budget) {
    long members = 0;
    for (int g = 0; g < params->graph->group_count; g++)
        members += params->graph->groups[g].count;
    return !params->shown_only || !isfinite(params->disc.radius) ||
           params->tolerance < TOLERANCE_ROUGH || 2L * params->axes * members <= budget;
}

bool extent_refine(const ExtentParams *params, Extent *extents, Error *error) {
    const int groups = params->graph->group_count;
    const long searches = 2L * params->axes * groups;
    const long budget = params->tolerance < TOLERANCE_ROUGH ? WORK_MAX : WORK_ROUGH;
    ExtentSearch search = {.params = params, .extents = extents};
    search.search_work = FIRST_SEARCH_WORK / groups + 1;
    search.frozen = memory_alloc((size_t)groups, sizeof(Extent), error);
    bool ok = search.frozen != NULL;
    double margin = INFINITY;
    const int rounds = rounds_pay(params, budget) ? ROUNDS_MAX : 0;
    for (int round = 0; ok && round < rounds && margin > search.goal; round++) {
        // Without a disc, only these rounds can prove any bound at all.
        const long limit = isfinite(params->disc.radius) ? budget : 2 * budget;
        if (search.work >= limit)
            break;
        ok = run_round(&search, &margin, error);
        const long share = (limit - search.work) / searches + 1;
        search.search_work = 2 * search.search_work < share ? 2 * search.search_work : share;
        if (search.search_work < 1)
            search.search_work = 1;
    }
    ok = ok && (margin <= search.goal || polish(&search, budget, error));
    free(search.frozen);
    free(search.words);
    heap_release(&search.open);
    return ok;
}
