#include "field/cascade/plan/batch.h"

#include "field/cascade/plan/bounds_lanes.h"

// Of a product, what rounding may have added to it. Keeps a needle's distance a lower bound.
static const float ROUNDING = 1e-6F;
static const float TINY = 1e-30F, HUGE_SQUARE = 1e30F;

// The area's images under four words: parallelograms.
typedef struct {
    Points center, across, down; // the last two are half sides
} Images;

typedef struct {
    const BatchParams *params;
    Point middle, half; // of the area
    const Word *words[LANES];
    Floats time, steps;
    Images images, local; // in the disc, and in each word's clipmap
    BoundsLanes pages;
    Ints leaves, looks_up; // whether some paths leave the disc, and whether those that stay count
    Ints alive;

    // As in a Candidate.
    Ints lookup, level;
    Floats variation, low, high, slack, corners[4];
} Batch;

static inline Floats square_of(Points p) {
    return p.x * p.x + p.y * p.y;
}

static inline Points scaled(Points p, Floats by) {
    return (Points){p.x * by, p.y * by};
}

static inline Points corner_of(const Images *images, int corner) {
    const float right = corner & 1 ? 1 : -1, down = corner & 2 ? 1 : -1;
    return (Points){images->center.x + right * images->across.x + down * images->down.x,
                    images->center.y + right * images->across.y + down * images->down.y};
}

// Half the sides of the boxes around them.
static inline Points extent_of(const Images *images) {
    return (Points){lanes_abs(images->across.x) + lanes_abs(images->down.x),
                    lanes_abs(images->across.y) + lanes_abs(images->down.y)};
}

static inline void find_squares(const Images *images, Floats squares[4]) {
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++)
        squares[corner] = square_of(corner_of(images, corner));
}

static inline Floats greatest(const Floats values[4]) {
    return lanes_max(lanes_max(values[0], values[1]), lanes_max(values[2], values[3]));
}

static inline Floats least(const Floats values[4]) {
    return lanes_min(lanes_min(values[0], values[1]), lanes_min(values[2], values[3]));
}

// How far the origin lies outside the strip that `side` sweeps along `other`, times |side|. A long
// thin image may pass far from a point that its box contains.
static inline Floats strip_gaps(Points center, Points side, Points other) {
    const Floats term = side.x * center.y;
    const Floats gap = lanes_abs(term - side.y * center.x) - ROUNDING * lanes_abs(term) -
                       lanes_abs(side.x * other.y - side.y * other.x);
    return lanes_max(gap, lanes_all(0));
}

// How far the boxes lie from the origin, each way.
static inline Points box_gaps(const Images *images) {
    const Points extent = extent_of(images);
    return (Points){lanes_max(lanes_abs(images->center.x) - extent.x, lanes_all(0)),
                    lanes_max(lanes_abs(images->center.y) - extent.y, lanes_all(0))};
}

// At most the squared distances from the origin.
static inline Floats nearest_squares(const Images *images) {
    const Floats first = strip_gaps(images->center, images->across, images->down);
    const Floats second = strip_gaps(images->center, images->down, images->across);
    return lanes_max(square_of(box_gaps(images)),
                     lanes_max(first * (first / (square_of(images->across) + TINY)),
                               second * (second / (square_of(images->down) + TINY))));
}

// The half sides of the largest squares at the origin that the images keep out of.
static inline Floats clearances(const Images *images) {
    const Points gap = box_gaps(images), across = images->across, down = images->down;
    const Floats first = strip_gaps(images->center, across, down) /
                         (lanes_abs(across.x) + lanes_abs(across.y) + TINY);
    const Floats second =
        strip_gaps(images->center, down, across) / (lanes_abs(down.x) + lanes_abs(down.y) + TINY);
    return lanes_max(lanes_max(gap.x, gap.y), lanes_max(first, second));
}

static inline void find_sides(const Batch *batch, const Word *const words[LANES], Images *images) {
    Floats linear[LANES] = {words[0]->linear, words[1]->linear, words[2]->linear, words[3]->linear};
    lanes_transpose(linear);
    images->across = scaled((Points){linear[0], linear[2]}, lanes_all((float)batch->half.x));
    images->down = scaled((Points){linear[1], linear[3]}, lanes_all((float)batch->half.y));
}

// The centres come from doubles, since a zoom or a small clipmap cancels most of their digits.
static void start(Batch *batch, const Candidate *from, int count) {
    Floats places[LANES], scales = {0};
    Ints counts_inside = {0};
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i++) {
        const Candidate *candidate = &from[i < count ? i : 0];
        const Word *word = batch->words[i] = &batch->params->words->items[candidate->word];
        const Clipmap *clipmap = &batch->params->grid->clipmaps[word->group];
        const Point center = affine_apply(word->back, batch->middle),
                    local = clipmap_point(clipmap, center);
        places[i] = (Floats){(float)center.x, (float)center.y, (float)local.x, (float)local.y};
        scales[i] = (float)clipmap->scale;
        counts_inside[i] = candidate->exit_only - 1;
    }
    const Word *const *words = batch->words;
    batch->time = (Floats){(float)words[0]->time, (float)words[1]->time, (float)words[2]->time,
                           (float)words[3]->time};
    bounds_grid_select(
        batch->params->grid,
        (const int[]){words[0]->group, words[1]->group, words[2]->group, words[3]->group},
        &batch->pages);
    lanes_transpose(places);
    batch->images.center = (Points){places[0], places[1]};
    find_sides(batch, words, &batch->images);
    batch->local = (Images){{places[2], places[3]},
                            scaled(batch->images.across, scales),
                            scaled(batch->images.down, scales)};
    batch->looks_up = counts_inside;
    batch->alive = (Ints){0, 1, 2, 3} < count;
}

static inline void find_images(const Batch *batch, const int indices[LANES], Images *images) {
    const Word *words[LANES];
    Point at[LANES];
#pragma GCC unroll 4
    for (int i = 0; i < LANES; i++) {
        words[i] = &batch->params->words->items[indices[i] < 0 ? 0 : indices[i]];
        at[i] = affine_apply(words[i]->back, batch->middle);
    }
    images->center = (Points){{(float)at[0].x, (float)at[1].x, (float)at[2].x, (float)at[3].x},
                              {(float)at[0].y, (float)at[1].y, (float)at[2].y, (float)at[3].y}};
    find_sides(batch, words, images);
}

// Bounds the paths that stay in the disc.
static void bound_lookups(Batch *batch) {
    const Points center = batch->local.center, extent = extent_of(&batch->local);
    const Ints last = bounds_lanes_level(
        &batch->pages, lanes_max(lanes_abs(center.x) + extent.x, lanes_abs(center.y) + extent.y));
    const Ints first = bounds_lanes_level(&batch->pages, clearances(&batch->local));
    const FieldRanges ranges = bounds_lanes_range(&batch->pages, center, extent, first, last);
    batch->level = first & batch->looks_up;
    batch->lookup = (first != last) & LOOKUP_CLIPMAP;
    batch->low = batch->time + ranges.low;
    batch->high = batch->time + ranges.high;
    batch->variation = lanes_pick(batch->looks_up, ranges.variation, lanes_all(0));
}

// From the squared distances before and after each word's last map.
static inline Floats exit_times(const Batch *batch, Floats before, Floats after) {
    const Floats inside = -lanes_log(lanes_clamp(before, TINY, 1));
    const Floats outside = lanes_log(lanes_clamp(after, 1, HUGE_SQUARE)) + TINY;
    return lanes_pick(before < 1, batch->time - batch->steps * (outside / (inside + outside)),
                      lanes_all(-INFINITY));
}

// Of two maps applied at one point, the one that leaves it nearer the centre takes longer.
static Ints lose_to_siblings(const Batch *batch, Floats nearest) {
    const Word *const *words = batch->words;
    const int siblings[LANES] = {words[0]->slower_sibling, words[1]->slower_sibling,
                                 words[2]->slower_sibling, words[3]->slower_sibling};
    const Ints may_lose = ((Ints){siblings[0], siblings[1], siblings[2], siblings[3]} > 0) &
                          ~batch->looks_up & batch->alive;
    if (!lanes_any(may_lose))
        return may_lose;
    Images images;
    Floats squares[4];
    find_images(batch, siblings, &images);
    find_squares(&images, squares);
    return may_lose & (lanes_max(greatest(squares), lanes_all(1)) < nearest);
}

// Bounds the words whose images are not wholly in the disc. Fills `before` with the corners'
// squared distances before the last map.
static void bound_exits(Batch *batch, Floats nearest, Floats farthest, Floats before[4]) {
    const Word *const *words = batch->words;
    const int parents[LANES] = {words[0]->parent, words[1]->parent, words[2]->parent,
                                words[3]->parent};
    Images images;
    find_images(batch, parents, &images);
    find_squares(&images, before);
    // The empty word has no last map: it leaves the disc in no steps, from anywhere.
    const Ints is_empty = (Ints){parents[0], parents[1], parents[2], parents[3]} < 0;
    for (int corner = 0; corner < 4; corner++)
        before[corner] = lanes_pick(is_empty, lanes_all(0), before[corner]);
    batch->steps = (Floats){(float)words[0]->steps, (float)words[1]->steps, (float)words[2]->steps,
                            (float)words[3]->steps};
    const Floats most =
        exit_times(batch, lanes_pick(is_empty, lanes_all(0), nearest_squares(&images)), nearest);
    batch->high =
        lanes_pick(~batch->looks_up | (batch->leaves & (most == -INFINITY)), most, batch->high);
    batch->low =
        lanes_pick(batch->leaves, exit_times(batch, greatest(before), farthest), batch->low);
    batch->lookup = (batch->lookup & ~batch->leaves) |
                    (batch->leaves & batch->looks_up & LOOKUP_RIM) |
                    (~batch->looks_up & LOOKUP_EXIT);
}

// Where the field varies little, it is nearly linear, and the corners bound it more closely than
// the bounds grid's cells do. But a long image can pass much nearer the attractor than its corners.
static void find_slacks(Batch *batch) {
    const Inverse *inverse = batch->params->words->inverse;
    const float feature_steps = (float)inverse_feature_steps(inverse);
    const Floats range = (batch->high - batch->low) * (1 / feature_steps);
    Ints is_linear = range < SLACK_RANGE_MAX;
    if (inverse_shears(inverse) && lanes_any(is_linear & batch->alive)) {
        Floats squares[4];
        find_squares(&batch->local, squares);
        is_linear &= least(squares) + (float)RIDGE_CORE <=
                     (float)RIDGE_RATIO * (nearest_squares(&batch->local) + (float)RIDGE_CORE);
    }
    batch->slack = lanes_pick(
        is_linear, feature_steps * ((float)SLACK_BASE + (float)SLACK_CURVE * range * range),
        lanes_all(INFINITY));
}

static void find_corners(Batch *batch, const Floats before[4], const Floats after[4]) {
    const Ints wanted =
        batch->params->needs_corners ? batch->alive : batch->alive & (batch->slack < INFINITY);
    const bool samples = lanes_any(wanted & batch->looks_up),
               exits = lanes_any(wanted & batch->leaves);
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++)
        batch->corners[corner] =
            samples
                ? batch->time + bounds_lanes_sample(&batch->pages, corner_of(&batch->local, corner))
                : batch->time;
    for (int corner = 0; exits && corner < 4; corner++)
        batch->corners[corner] =
            lanes_pick(batch->looks_up & (after[corner] < 1), batch->corners[corner],
                       exit_times(batch, before[corner], after[corner]));
}

static int keep(Batch *batch, const Candidate *from, int count, float floor, Candidate *to) {
    const Ints is_linear = batch->slack < INFINITY;
    const Floats low = lanes_max(
        batch->low, lanes_pick(is_linear, least(batch->corners) - batch->slack, batch->low));
    const Floats high = lanes_min(
        batch->high, lanes_pick(is_linear, greatest(batch->corners) + batch->slack, batch->high));
    const Ints alive = batch->alive & (high > floor);
    Floats bounds[LANES] = {batch->variation, low, high, batch->low};
    lanes_transpose(bounds);
    lanes_transpose(batch->corners);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        Candidate *candidate = &to[kept];
        candidate->word = from[i].word;
        candidate->exit_only = from[i].exit_only;
        candidate->lookup = (LookupKind)batch->lookup[i];
        candidate->level = batch->level[i];
        candidate->variation = bounds[i][0];
        candidate->low = bounds[i][1];
        candidate->high = bounds[i][2];
        candidate->certain_low = bounds[i][3];
        memcpy(candidate->corners, &batch->corners[i], sizeof candidate->corners);
        candidate->slack = batch->slack[i];
        kept += alive[i] != 0; // with no branch: the next overwrites one that is not kept
    }
    return kept;
}

int batch_assess(const BatchParams *params, const Candidate *from, int count, float floor,
                 Candidate *to) {
    const Box area = params->area;
    Batch batch;
    batch.params = params;
    batch.half = (Point){(area.xmax - area.xmin) / 2, (area.ymax - area.ymin) / 2};
    batch.middle = box_center(area);
    start(&batch, from, count);

    Floats before[4], after[4], nearest = {0};
    find_squares(&batch.images, after);
    const Floats farthest = greatest(after);
    batch.leaves = farthest >= 1;
    batch.alive &= batch.looks_up | batch.leaves;
    if (lanes_any(batch.leaves)) {
        nearest = nearest_squares(&batch.images);
        batch.looks_up &= ~batch.leaves | (nearest < 1);
    }
    batch.low = batch.high = batch.time;
    batch.level = batch.lookup = (Ints){0};
    batch.variation = lanes_all(0);
    if (lanes_any(batch.looks_up & batch.alive))
        bound_lookups(&batch);
    batch.alive &= lanes_pick(batch.looks_up, batch.high, batch.time) > floor;
    if (lanes_any(batch.leaves & batch.alive)) {
        batch.alive &= ~lose_to_siblings(&batch, nearest);
        bound_exits(&batch, nearest, farthest, before);
        batch.alive &= batch.high > floor;
    }
    if (!lanes_any(batch.alive))
        return 0;
    find_slacks(&batch);
    find_corners(&batch, before, after);
    return keep(&batch, from, count, floor, to);
}
