#include "field/cascade/bid.h"

// A rectangle's image under a word: a parallelogram.
typedef struct {
    Point center, across, down; // the last two are half sides
} Patch;

static inline Patch patch_of(const Word *word, Box area) {
    const Affine m = word->back;
    const double half_width = (area.xmax - area.xmin) / 2,
                 half_height = (area.ymax - area.ymin) / 2;
    return (Patch){affine_apply(m, (Point){area.xmin + half_width, area.ymin + half_height}),
                   {m.a * half_width, m.c * half_width},
                   {m.b * half_height, m.d * half_height}};
}

static inline Point patch_corner(Patch patch, int corner) {
    const double right = corner & 1 ? 1 : -1, down = corner & 2 ? 1 : -1;
    return (Point){patch.center.x + right * patch.across.x + down * patch.down.x,
                   patch.center.y + right * patch.across.y + down * patch.down.y};
}

static inline Box patch_box(Patch patch) {
    const double x = fabs(patch.across.x) + fabs(patch.down.x);
    const double y = fabs(patch.across.y) + fabs(patch.down.y);
    return (Box){patch.center.x - x, patch.center.x + x, patch.center.y - y, patch.center.y + y};
}

static inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

// How far the origin lies outside the strip that `side` sweeps along `other`, times |side|. A long
// thin patch may pass far from a point that its box contains.
static inline double strip_gap(Point center, Point side, Point other) {
    return greater(fabs(cross(side, center)) - fabs(cross(side, other)), 0);
}

static inline double farthest_square(Patch patch) {
    double most = 0;
    for (int corner = 0; corner < 4; corner++)
        most = greater(most, point_square(patch_corner(patch, corner)));
    return most;
}

// At most the squared distance from the origin.
static inline double nearest_square(Patch patch) {
    const Box box = patch_box(patch);
    const Point gap = {greater(greater(box.xmin, -box.xmax), 0),
                       greater(greater(box.ymin, -box.ymax), 0)};
    const double first = strip_gap(patch.center, patch.across, patch.down);
    const double second = strip_gap(patch.center, patch.down, patch.across);
    return greater(point_square(gap), greater(first * first / point_square(patch.across),
                                              second * second / point_square(patch.down)));
}

// The half side of the largest square at the origin that the patch keeps out of.
static inline double clearance(Patch patch, Box box) {
    const double gap = greater(greater(box.xmin, -box.xmax), greater(box.ymin, -box.ymax));
    const double first = strip_gap(patch.center, patch.across, patch.down) /
                         (fabs(patch.across.x) + fabs(patch.across.y));
    const double second = strip_gap(patch.center, patch.down, patch.across) /
                          (fabs(patch.down.x) + fabs(patch.down.y));
    return greater(gap, greater(first, second));
}

static inline Patch patch_in_nest(Patch patch, const Nest *nest) {
    const double k = nest->scale;
    return (Patch){nest_point(nest, patch.center),
                   {patch.across.x * k, patch.across.y * k},
                   {patch.down.x * k, patch.down.y * k}};
}

// Bounds the paths that stay in the disc.
static void assess_lookup(Bid *bid, const Word *word, const Guide *guide, Patch patch) {
    const Nest *nest = &guide->nests[word->group];
    const Patch local = patch_in_nest(patch, nest);
    const Box box = patch_box(local);
    const double reach = greater(greater(-box.xmin, box.xmax), greater(-box.ymin, box.ymax));
    bid->level = reach < 1 ? 0 : nest_level(nest, clearance(local, box));
    bid->course = bid->level == nest_level(nest, reach) ? COURSE_PAGE : COURSE_NEST;
    const Range range = guide_range(guide, word->group, box, bid->level);
    bid->low = (float)word->time + range.low;
    bid->high = (float)word->time + range.high;
    bid->steep = range.steep;
}

static inline float exit_time(const Word *word, double before, double after) {
    if (before >= 1)
        return -INFINITY;
    const float inside = -logf((float)before + 1e-30F);
    const float whole = inside + logf((float)lesser(greater(after, 1), 1e30)) + 1e-30F;
    return (float)(word->time - word->steps * (1 - inside / whole));
}

// A long patch can pass much nearer the attractor than any of its corners does.
static bool may_hide_ridge(Patch patch, const Nest *nest) {
    const Patch local = patch_in_nest(patch, nest);
    double corner = INFINITY;
    for (int i = 0; i < 4; i++)
        corner = lesser(corner, point_square(patch_corner(local, i)));
    return corner + 0.2 > 1.3 * (nearest_square(local) + 0.2);
}

// Where the field varies little, it is nearly linear, and the corners bound it more closely than
// the guide's cells do. The error of interpolation goes with the square of the variation. The
// coefficients are fitted: a larger slack keeps more words, and measures no more accurate.
static void tighten(Bid *bid, double grain) {
    const double range = (bid->high - bid->low) / grain;
    if (range >= 3)
        return;
    bid->slack = (float)(grain * (0.01 + 0.04 * range * range));
    const float *at = bid->corners;
    const double least = lesser(lesser(at[0], at[1]), lesser(at[2], at[3]));
    const double most = greater(greater(at[0], at[1]), greater(at[2], at[3]));
    bid->low = (float)greater(bid->low, least - bid->slack);
    bid->high = (float)lesser(bid->high, most + bid->slack);
}

static inline float lookup_time(const Word *word, const Guide *guide, Point point) {
    return (float)word->time +
           guide_sample(guide, word->group, nest_point(&guide->nests[word->group], point));
}

// For a word whose patch is not wholly in the disc.
static bool assess_rim(Bid *bid, const Words *words, const Guide *guide, Box area, float floor) {
    const Word *word = &words->items[bid->word];
    const Patch after = patch_of(word, area);
    const double nearest = nearest_square(after);
    const bool looks_up = nearest < 1 && !bid->spent;
    if (looks_up)
        assess_lookup(bid, word, guide, after);
    else
        *bid = (Bid){.word = bid->word, .spent = bid->spent, .high = (float)word->time};
    bid->course = looks_up ? COURSE_RIM : COURSE_EXIT;
    if (bid->high <= floor)
        return false;
    // Of two maps applied at one point, the one that leaves it nearer the centre takes longer.
    if (!looks_up && word->rival &&
        greater(farthest_square(patch_of(&words->items[word->rival], area)), 1) < nearest)
        return false;
    // The empty word has no last map: it leaves the disc in no steps, from anywhere.
    const Patch before = word->parent < 0 ? (Patch){.across.x = 0.1, .down.y = 0.1}
                                          : patch_of(&words->items[word->parent], area);
    const float most = exit_time(word, nearest_square(before), nearest);
    if (!looks_up || most == -INFINITY)
        bid->high = most;
    if (bid->high <= floor)
        return false;
    bid->low = exit_time(word, farthest_square(before), farthest_square(after));
    for (int corner = 0; corner < 4; corner++) {
        const Point point = patch_corner(after, corner);
        bid->corners[corner] =
            looks_up && point_square(point) < 1
                ? lookup_time(word, guide, point)
                : exit_time(word, point_square(patch_corner(before, corner)), point_square(point));
    }
    return true;
}

bool bid_assess(Bid *bid, const Words *words, const Guide *guide, Box area, float floor) {
    const Word *word = &words->items[bid->word];
    if (bid->spent && word->time <= floor)
        return false;
    const Patch patch = patch_of(word, area);
    if (farthest_square(patch) >= 1) {
        if (!assess_rim(bid, words, guide, area, floor))
            return false;
    } else {
        if (bid->spent)
            return false;
        assess_lookup(bid, word, guide, patch);
        if (bid->high <= floor)
            return false;
        for (int corner = 0; corner < 4; corner++)
            bid->corners[corner] = lookup_time(word, guide, patch_corner(patch, corner));
    }
    bid->sure = bid->low;
    bid->slack = INFINITY;
    if (!inverse_shears(words->inverse) || !may_hide_ridge(patch, &guide->nests[word->group]))
        tighten(bid, inverse_grain(words->inverse));
    return bid->high > floor;
}

void bid_find_course(Bid *bid, const Words *words, const Guide *guide, Box area) {
    const Word *word = &words->items[bid->word];
    const Patch patch = patch_of(word, area);
    assess_lookup(bid, word, guide, patch);
    if (farthest_square(patch) >= 1)
        bid->course = COURSE_RIM;
}

static bool beats(const Bid *winner, const Bid *bid) {
    const float margin = winner->slack + bid->slack;
    for (int corner = 0; corner < 4; corner++)
        if (!(winner->corners[corner] > bid->corners[corner] + margin))
            return false;
    return true;
}

int bid_cull(Bid *bids, int count, float floor, float ceiling) {
    if (count < 2)
        return count;
    // Neighbouring words rise and fall together, so comparing them corner by corner drops many
    // that their bounds alone would keep.
    Bid winners[4];
    for (int corner = 0; corner < 4; corner++) {
        const Bid *best = bids;
        for (const Bid *bid = bids + 1; bid < bids + count; bid++)
            if (bid->corners[corner] - bid->slack > best->corners[corner] - best->slack)
                best = bid;
        winners[corner] = *best;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        bool beaten = bids[i].high <= floor;
        for (int corner = 0; corner < 4 && !beaten && bids[i].high < ceiling; corner++)
            beaten = beats(&winners[corner], &bids[i]);
        if (!beaten)
            bids[kept++] = bids[i];
    }
    return kept;
}
