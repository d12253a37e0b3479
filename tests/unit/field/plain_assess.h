// What batch_assess() computes, for one candidate at a time and in doubles.
#ifndef UNIT_FIELD_PLAIN_ASSESS_H
#define UNIT_FIELD_PLAIN_ASSESS_H

#include "field/cascade/plan/candidate.h"

// A rectangle's image under a word.
typedef struct {
    Point center, across, down; // the last two are half sides
} Parallelogram;

static inline Parallelogram parallelogram_of(const Word *word, Box area) {
    const Affine m = word->back;
    const double half_width = (area.xmax - area.xmin) / 2,
                 half_height = (area.ymax - area.ymin) / 2;
    return (Parallelogram){
        affine_apply(m, (Point){area.xmin + half_width, area.ymin + half_height}),
        {m.a * half_width, m.c * half_width},
        {m.b * half_height, m.d * half_height}};
}

static inline Point parallelogram_corner(Parallelogram image, int corner) {
    const double right = corner & 1 ? 1 : -1, down = corner & 2 ? 1 : -1;
    return (Point){image.center.x + right * image.across.x + down * image.down.x,
                   image.center.y + right * image.across.y + down * image.down.y};
}

static inline Box parallelogram_box(Parallelogram image) {
    const double x = fabs(image.across.x) + fabs(image.down.x);
    const double y = fabs(image.across.y) + fabs(image.down.y);
    return (Box){image.center.x - x, image.center.x + x, image.center.y - y, image.center.y + y};
}

static inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

// See strip_gaps() in batch.c.
static inline double strip_gap(Point center, Point side, Point other) {
    return greater(fabs(cross(side, center)) - fabs(cross(side, other)), 0);
}

static inline double farthest_square(Parallelogram image) {
    double most = 0;
    for (int corner = 0; corner < 4; corner++)
        most = greater(most, point_square(parallelogram_corner(image, corner)));
    return most;
}

// The half side of the largest square at the origin that the image keeps out of.
static inline double clearance(Parallelogram image, Box box) {
    const double gap = greater(greater(box.xmin, -box.xmax), greater(box.ymin, -box.ymax));
    const double first = strip_gap(image.center, image.across, image.down) /
                         (fabs(image.across.x) + fabs(image.across.y));
    const double second = strip_gap(image.center, image.down, image.across) /
                          (fabs(image.down.x) + fabs(image.down.y));
    return greater(gap, greater(first, second));
}

static inline Parallelogram parallelogram_in_clipmap(Parallelogram image, const Clipmap *clipmap) {
    const double k = clipmap->scale;
    return (Parallelogram){clipmap_point(clipmap, image.center),
                           {image.across.x * k, image.across.y * k},
                           {image.down.x * k, image.down.y * k}};
}

// At most the squared distance from the origin.
static inline double nearest_square(Parallelogram image) {
    const Box box = parallelogram_box(image);
    const Point gap = {greater(greater(box.xmin, -box.xmax), 0),
                       greater(greater(box.ymin, -box.ymax), 0)};
    const double first = strip_gap(image.center, image.across, image.down);
    const double second = strip_gap(image.center, image.down, image.across);
    return greater(point_square(gap), greater(first * first / point_square(image.across),
                                              second * second / point_square(image.down)));
}

typedef struct {
    float low, high, variation;
} FieldRange;

static int cell_at(double coordinate, int side) {
    return (int)lesser(greater((coordinate + 1) * 0.5 * side, 0), side - 1);
}

static FieldRange bounds_grid_range(const BoundsGrid *grid, int group, Box box, int first_level) {
    const double reach = greater(greater(-box.xmin, box.xmax), greater(-box.ymin, box.ymax));
    const int level = clipmap_level(&grid->clipmaps[group], reach);
    const BoundsPage *pages = grid->pages + grid->first_pages[group];
    const double shrink = power_of_two(-level);
    const int side = grid->side;
    const BoundsCell all = bounds_grid_join(
        grid, pages + level, cell_at(box.xmin * shrink, side), cell_at(box.ymin * shrink, side),
        cell_at(box.xmax * shrink, side), cell_at(box.ymax * shrink, side));
    FieldRange range = {-all[BOUND_MINUS_LOW], all[BOUND_HIGH], all[BOUND_STEEP]};
    if (first_level > 0) {
        const BoundsCell onward = pages[first_level].onward;
        range.high = (float)lesser(range.high, onward[BOUND_HIGH]);
        range.variation = (float)lesser(range.variation, onward[BOUND_STEEP]);
    }
    return range;
}

// Bounds the paths that stay in the disc.
static void assess_lookup(Candidate *candidate, const Word *word, const BoundsGrid *grid,
                          Parallelogram image) {
    const Clipmap *clipmap = &grid->clipmaps[word->group];
    const Parallelogram local = parallelogram_in_clipmap(image, clipmap);
    const Box box = parallelogram_box(local);
    const double reach = greater(greater(-box.xmin, box.xmax), greater(-box.ymin, box.ymax));
    candidate->level = reach < 1 ? 0 : clipmap_level(clipmap, clearance(local, box));
    candidate->lookup =
        candidate->level == clipmap_level(clipmap, reach) ? LOOKUP_PAGE : LOOKUP_CLIPMAP;
    const FieldRange range = bounds_grid_range(grid, word->group, box, candidate->level);
    candidate->low = (float)word->time + range.low;
    candidate->high = (float)word->time + range.high;
    candidate->variation = range.variation;
}

static inline float exit_time(const Word *word, double before, double after) {
    if (before >= 1)
        return -INFINITY;
    const float inside = -logf((float)before + 1e-30F);
    const float whole = inside + logf((float)lesser(greater(after, 1), 1e30)) + 1e-30F;
    return (float)(word->time - word->steps * (1 - inside / whole));
}

// A long image can pass much nearer the attractor than any of its corners does.
static bool may_hide_ridge(Parallelogram image, const Clipmap *clipmap) {
    const Parallelogram local = parallelogram_in_clipmap(image, clipmap);
    double corner = INFINITY;
    for (int i = 0; i < 4; i++)
        corner = lesser(corner, point_square(parallelogram_corner(local, i)));
    return corner + RIDGE_CORE > RIDGE_RATIO * (nearest_square(local) + RIDGE_CORE);
}

// Where the field varies little, it is nearly linear, and the corners bound it more closely than
// the bounds grid's cells do.
static void tighten(Candidate *candidate, double feature_steps) {
    const double range = (candidate->high - candidate->low) / feature_steps;
    if (range >= SLACK_RANGE_MAX)
        return;
    candidate->slack = (float)(feature_steps * (SLACK_BASE + SLACK_CURVE * range * range));
    const float *at = candidate->corners;
    const double least = lesser(lesser(at[0], at[1]), lesser(at[2], at[3]));
    const double most = greater(greater(at[0], at[1]), greater(at[2], at[3]));
    candidate->low = (float)greater(candidate->low, least - candidate->slack);
    candidate->high = (float)lesser(candidate->high, most + candidate->slack);
}

static inline float lookup_time(const Word *word, const BoundsGrid *grid, Point point) {
    return (float)word->time +
           bounds_grid_sample(grid, word->group,
                              clipmap_point(&grid->clipmaps[word->group], point));
}

// For a word whose image is not wholly in the disc.
static bool assess_rim(Candidate *candidate, const Words *words, const BoundsGrid *grid, Box area,
                       float floor) {
    const Word *word = &words->items[candidate->word];
    const Parallelogram after = parallelogram_of(word, area);
    const double nearest = nearest_square(after);
    const bool looks_up = nearest < 1 && !candidate->exit_only;
    if (looks_up)
        assess_lookup(candidate, word, grid, after);
    else
        *candidate = (Candidate){
            .word = candidate->word, .exit_only = candidate->exit_only, .high = (float)word->time};
    candidate->lookup = looks_up ? LOOKUP_RIM : LOOKUP_EXIT;
    if (candidate->high <= floor)
        return false;
    // Of two maps applied at one point, the one that leaves it nearer the centre takes longer.
    if (!looks_up && word->slower_sibling &&
        greater(farthest_square(parallelogram_of(&words->items[word->slower_sibling], area)), 1) <
            nearest)
        return false;
    // The empty word has no last map: it leaves the disc in no steps, from anywhere.
    const Parallelogram before = word->parent < 0
                                     ? (Parallelogram){.across.x = 0.1, .down.y = 0.1}
                                     : parallelogram_of(&words->items[word->parent], area);
    const float most = exit_time(word, nearest_square(before), nearest);
    if (!looks_up || most == -INFINITY)
        candidate->high = most;
    if (candidate->high <= floor)
        return false;
    candidate->low = exit_time(word, farthest_square(before), farthest_square(after));
    for (int corner = 0; corner < 4; corner++) {
        const Point point = parallelogram_corner(after, corner);
        candidate->corners[corner] =
            looks_up && point_square(point) < 1
                ? lookup_time(word, grid, point)
                : exit_time(word, point_square(parallelogram_corner(before, corner)),
                            point_square(point));
    }
    return true;
}

// Returns false, early, if the candidate cannot rise above `floor`.
static bool plain_assess(Candidate *candidate, const Words *words, const BoundsGrid *grid, Box area,
                         float floor) {
    const Word *word = &words->items[candidate->word];
    if (candidate->exit_only && word->time <= floor)
        return false;
    const Parallelogram image = parallelogram_of(word, area);
    if (farthest_square(image) >= 1) {
        if (!assess_rim(candidate, words, grid, area, floor))
            return false;
    } else {
        if (candidate->exit_only)
            return false;
        assess_lookup(candidate, word, grid, image);
        if (candidate->high <= floor)
            return false;
        for (int corner = 0; corner < 4; corner++)
            candidate->corners[corner] =
                lookup_time(word, grid, parallelogram_corner(image, corner));
    }
    candidate->certain_low = candidate->low;
    candidate->slack = INFINITY;
    if (!inverse_shears(words->inverse) || !may_hide_ridge(image, &grid->clipmaps[word->group]))
        tighten(candidate, inverse_feature_steps(words->inverse));
    return candidate->high > floor;
}

#endif
