#include "field/cascade/descent.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"

// Past this many, words are not lengthened: the picture gets softer, and memory stays bounded.
enum { WORDS_MAX = 600000 };

// One square. Its bids lie on the stack, from `first` to the top.
typedef struct {
    const Descent *descent;
    BidStack *stack;
    Box area;
    size_t first;
    float floor; // the field is above this everywhere in the square
    bool is_leaf, narrowed;
} Square;

static int bid_count(const Square *square) {
    return (int)(square->stack->count - square->first);
}

static Bid *bids_of(const Square *square) {
    return square->stack->bids + square->first;
}

static bool reserve(BidStack *stack, int more, Error *error) {
    return stack->count + (size_t)more <= stack->capacity ||
           memory_reserve(&stack->bids, &stack->capacity, stack->count + (size_t)more, sizeof(Bid),
                          error);
}

// In an index field, all words that reach the ceiling tie, and the lowest address wins.
static float tie_at(const Square *square) {
    const Fractal *fractal = square->descent->words->inverse->fractal;
    return square->descent->detail && fractal->field == FIELD_INDEX ? (float)fractal->ceiling
                                                                    : INFINITY;
}

// The stack must have room.
static void enter(Square *square, int word, bool spent) {
    Bid *bid = &square->stack->bids[square->stack->count];
    bid->word = word;
    bid->spent = spent;
    if (!bid_assess(bid, square->descent->words, square->descent->guide, square->area,
                    square->floor))
        return;
    square->stack->count++;
    // Just under, so that a bid never drops itself.
    const double low = lesser(bid->sure, tie_at(square));
    square->floor = (float)greater(square->floor, low - 1e-6 * (1 + fabs(low)));
}

static void cull(Square *square) {
    square->stack->count = square->first + (size_t)bid_cull(bids_of(square), bid_count(square),
                                                            square->floor, tie_at(square));
}

// Enters the parent's bids, which lie from `inherited` up to the square's own.
static void inherit(Square *square, size_t inherited) {
    for (size_t i = inherited; i < square->first; i++)
        enter(square, square->stack->bids[i].word, square->stack->bids[i].spent);
    cull(square);
}

// The side of a texel, in the disc.
static double texel_of(const Descent *descent, const Word *word, int level) {
    return 2 * descent->guide->nests[word->group].half * power_of_two(level) /
           (level > 0 ? descent->detail->outer_side : descent->detail->inner_side);
}

// Whether a sample at every other pixel is enough: the texels are that wide and hide nothing that a
// hop would find, or the field varies little.
static bool is_smooth(const Descent *descent, const Bid *bid) {
    const Detail *detail = descent->detail;
    const Word *word = &descent->words->items[bid->word];
    const double pixels = texel_of(descent, word, bid->level) / affine_stretch(word->back);
    const int side = bid->level > 0 ? detail->outer_side : detail->inner_side;
    const double cell = pixels * side / descent->guide->side;
    return (pixels > 1.8 && (!detail->hops || bid->steep < 2.5 * detail->steep)) ||
           bid->steep < 2 * detail->steep * lesser(cell / 16, 1);
}

// How much too short a word is: on a page, its ratio; on the screen, the pixels that one of its
// texels spans. 0 if nothing is gained by going on.
static double coarseness(const Square *square, const Bid *bid) {
    const Descent *descent = square->descent;
    const Detail *detail = descent->detail;
    const Word *word = &descent->words->items[bid->word];
    if (bid->course == COURSE_EXIT || (!word->children && descent->words->count > WORDS_MAX))
        return 0;
    if (word->parent >= 0 && descent->words->inverse->groups[word->group].count == 0)
        return 0;
    if (!detail)
        return 1 / word->spread;
    const bool lacks_address = word->digit > 1;
    if (bid->steep < detail->steep && !lacks_address)
        return 0;
    // A needle is finely resolved across long before it is along. Waiting for that would take words
    // without number, so its length counts only so far.
    const bool by_area = detail->overlaps || !inverse_is_quick(descent->words->inverse);
    const double gain = by_area ? word->gain : greater(word->spread, word->gain / 2.5);
    const double texel = texel_of(descent, word, detail->overlaps ? 0 : bid->level) / gain;
    return lacks_address && square->is_leaf ? greater(texel, 1.01 * detail->texel) : texel;
}

static double coarsest(const Square *square) {
    double most = 0;
    for (int i = 0; i < bid_count(square); i++)
        most = greater(most, coarseness(square, &bids_of(square)[i]));
    return most;
}

// Replaces each word coarser than `limit` by its children, and those likewise unless `once`.
static bool lengthen(Square *square, double limit, bool once, Error *error) {
    Words *words = square->descent->words;
    const int before = bid_count(square);
    for (int i = 0; i < (once ? before : bid_count(square)); i++) {
        const Bid bid = bids_of(square)[i];
        if (bid.high <= square->floor || coarseness(square, &bid) <= limit)
            continue;
        const int count = words->inverse->groups[words->items[bid.word].group].count;
        if (!words_grow(words, bid.word, error) || !reserve(square->stack, count + 1, error))
            return false;
        bids_of(square)[i].high = -INFINITY;
        bids_of(square)[i].slack = INFINITY;
        // A word still counts where it leaves the disc.
        if (bid.course == COURSE_RIM)
            enter(square, bid.word, true);
        for (int child = 0; child < count; child++)
            enter(square, words->items[bid.word].children + child, false);
    }
    cull(square);
    return true;
}

static float promise(const Bid *bid) {
    return bid->corners[0] + bid->corners[1] + bid->corners[2] + bid->corners[3];
}

static int compare_promise(const void *a, const void *b) {
    const Bid *first = a, *second = b;
    const int order = (promise(first) < promise(second)) - (promise(first) > promise(second));
    return order ? order : first->word - second->word;
}

// Where pieces overlap, words multiply without bound, but they nearly tie: the best few will do.
// Keeps `most` of the words that are coarser than `target`, and all the others.
static void narrow(Square *square, double target, int most) {
    const int count = bid_count(square);
    Bid *bids = bids_of(square);
    int open = 0;
    for (int i = 0; count > most && i < count; i++)
        open += coarseness(square, &bids[i]) > target;
    if (open <= most)
        return;
    square->narrowed = true;
    qsort(bids, (size_t)count, sizeof *bids, compare_promise);
    square->stack->count = square->first;
    for (int i = 0, taken = 0; i < count; i++)
        if (coarseness(square, &bids[i]) <= target || taken++ < most)
            square->stack->bids[square->stack->count++] = bids[i];
}

static bool is_saturated(const Square *square) {
    return square->descent->detail &&
           square->floor >= square->descent->words->inverse->fractal->ceiling;
}

// Lengthens words until their pieces are only a few times as wide as the square. Smaller squares
// then share that work, and each does only what it alone needs.
static bool refine(Square *square, int side, Error *error) {
    const Detail *detail = square->descent->detail;
    const double target =
        square->is_leaf ? detail->texel : greater(detail->texel, 8.0 * side / detail->inner_side);
    for (double most; !is_saturated(square) && (most = coarsest(square)) > target;) {
        narrow(square, target, detail->beam);
        const bool for_address = most < 1.02 * detail->texel;
        if (!lengthen(square, greater(target, most * detail->round), for_address, error))
            return false;
    }
    if (square->is_leaf)
        narrow(square, -1,
               detail->beam + square->descent->words->inverse->fractal->geometry.system.map_count);
    return true;
}

Box descent_area(const Descent *descent, Rect rect) {
    const Point origin = descent->origin;
    return (Box){origin.x + rect.left * descent->cell, origin.x + rect.right * descent->cell,
                 origin.y + rect.top * descent->cell, origin.y + rect.bottom * descent->cell};
}

static bool visit(Square square, int left, int top, int side, Error *error);

static bool visit_quarters(const Square *square, int left, int top, int half, Error *error) {
    for (int quarter = 0; quarter < 4; quarter++)
        if (!visit(*square, left + (quarter & 1) * half, top + (quarter >> 1) * half, half, error))
            return false;
    return true;
}

static bool in_hole(const Descent *descent, Rect rect) {
    const int low = descent->width / 4, high = descent->width - low;
    return descent->hole && rect.left >= low && rect.top >= low && rect.right <= high &&
           rect.bottom <= high;
}

// `square` arrives as a copy of its parent.
static bool visit(Square square, int left, int top, int side, Error *error) {
    const Descent *descent = square.descent;
    const Rect rect = {left, top, left + side < descent->width ? left + side : descent->width,
                       top + side < descent->height ? top + side : descent->height};
    if (left >= descent->width || top >= descent->height || in_hole(descent, rect))
        return true;
    const size_t inherited = square.first, top_of_stack = square.stack->count;
    if (!reserve(square.stack, bid_count(&square), error) || !cancel_check(error))
        return false;
    square.area = descent_area(descent, rect);
    square.first = top_of_stack;
    square.is_leaf = side <= descent->leaf;
    inherit(&square, inherited);
    // The floor is an estimate, and in a valley of the field it can be above every bid.
    if (bid_count(&square) == 0 && square.floor > 0) {
        square.floor = 0;
        inherit(&square, inherited);
    }

    bool ok = descent->detail ? refine(&square, side, error)
                              : inherited > 0 || lengthen(&square, descent->ratio, false, error);
    Bid *bids = bids_of(&square);
    const int count = bid_count(&square);
    for (int i = 0; descent->detail && i < count; i++)
        if (bids[i].course < COURSE_HOP && !is_smooth(descent, &bids[i]))
            bids[i].course = COURSE_HOP;
    const bool won = descent->whole && count == 1 && coarsest(&square) == 0 &&
                     (bids->course == COURSE_PAGE || side <= 2 * descent->leaf);
    const Outcome outcome = {rect, bids, count, is_saturated(&square), square.narrowed};
    if (ok && (square.is_leaf || won || outcome.saturated))
        ok = descent->deliver(descent->context, &outcome, error);
    else if (ok)
        ok = visit_quarters(&square, left, top, side / 2, error);
    square.stack->count = top_of_stack;
    return ok;
}

Descent descent_of_page(Words *words, const Guide *guide, int group, int level) {
    const Nest *nest = &guide->nests[group];
    const double half = nest->half * power_of_two(level);
    const int side = guide->side;
    return (Descent){.words = words,
                     .guide = guide,
                     .root = group,
                     .origin = {nest->center.x - half, nest->center.y - half},
                     .cell = 2 * half / side,
                     .width = side,
                     .height = side,
                     .leaf = 1,
                     .hole = level > 0};
}

bool descent_run(const Descent *descent, BidStack *stack, Error *error) {
    stack->count = 0;
    if (!reserve(stack, 1, error))
        return false;
    stack->bids[stack->count++] = (Bid){.word = descent->root};
    int side = descent->leaf;
    while (side < descent->width || side < descent->height)
        side *= 2;
    return visit((Square){.descent = descent, .stack = stack}, 0, 0, side, error);
}
