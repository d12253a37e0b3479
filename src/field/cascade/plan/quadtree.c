#include "field/cascade/plan/quadtree.h"

#include <stdlib.h>

#include "base/cancel.h"
#include "base/memory.h"
#include "field/cascade/plan/batch.h"
#include "field/cascade/plan/siblings.h"

// Past this many, words are not lengthened: the picture gets softer, and memory stays bounded.
enum { WORDS_MAX = 600000 };

// In texels wanted: a word that lacks only its address counts as just too coarse.
static const double ADDRESS_SPAN = 1.01;

// One square. Its candidates lie on the stack, from `first` to the top.
typedef struct {
    const Quadtree *tree;
    CandidateStack *stack;
    Box area;
    size_t first;
    float floor; // the field is above this everywhere in the square
    bool is_leaf, narrowed;
} QuadtreeNode;

static int candidate_count(const QuadtreeNode *node) {
    return (int)(node->stack->count - node->first);
}

static Candidate *candidates_of(const QuadtreeNode *node) {
    return node->stack->candidates + node->first;
}

static bool reserve(CandidateStack *stack, int more, Error *error) {
    return stack->count + (size_t)more <= stack->capacity ||
           memory_reserve(&stack->candidates, &stack->capacity, stack->count + (size_t)more,
                          sizeof(Candidate), error);
}

// In an index field, all words that reach the ceiling tie, and the lowest address wins.
static float tie_at(const QuadtreeNode *node) {
    const Fractal *fractal = node->tree->words->inverse->fractal;
    return node->tree->detail && fractal->field == FIELD_INDEX ? (float)fractal->ceiling : INFINITY;
}

static void cull(QuadtreeNode *node) {
    node->stack->count =
        node->first + (size_t)candidate_cull(candidates_of(node), candidate_count(node),
                                             node->floor, tie_at(node));
}

// Takes in the assessed candidates that lie just above the top of the stack.
static void admit(QuadtreeNode *node, int count) {
    const Candidate *candidates = node->stack->candidates + node->stack->count;
    double low = -INFINITY;
    for (int i = 0; i < count; i++)
        low = greater(low, candidates[i].certain_low);
    low = lesser(low, tie_at(node));
    node->stack->count += (size_t)count;
    // Just under, so that a candidate never drops itself.
    node->floor = (float)greater(node->floor, low - 1e-6 * (1 + fabs(low)));
}

// Assesses candidates, and puts on the stack those that may win. It must have room for them all.
// They may lie below the square's own, or just above the top.
static void enter(QuadtreeNode *node, const Candidate *from, int count) {
    const Quadtree *tree = node->tree;
    CandidateStack *stack = node->stack;
    if (tree->is_prefiltered && !tree->detail && count >= SIBLINGS_MIN) {
        count =
            siblings_cull(from, count, tree->words, node->area, stack->candidates + stack->count);
        from = stack->candidates + stack->count;
    }
    const BatchParams params = {tree->words, tree->grid, node->area,
                                !tree->detail || !tree->detail->probes};
    for (int i = 0; i < count; i += LANES)
        admit(node, batch_assess(&params, from + i, count - i < LANES ? count - i : LANES,
                                 node->floor, stack->candidates + stack->count));
}

// Enters the parent's candidates, which lie from `inherited` up to the square's own.
static void inherit(QuadtreeNode *node, size_t inherited) {
    enter(node, node->stack->candidates + inherited, (int)(node->first - inherited));
    cull(node);
}

// Lists the children of a word that has them, and returns their number.
static int list_children(const Words *words, int word, Candidate *list) {
    const int count = words->inverse->groups[words->items[word].group].count;
    for (int i = 0; i < count; i++)
        list[i] = (Candidate){.word = words->items[word].children + i};
    return count;
}

// The side of a texel, in the disc.
static double texel_of(const Quadtree *tree, const Word *word, int level) {
    return 2 * tree->grid->clipmaps[word->group].half * power_of_two(level) /
           (level > 0 ? tree->detail->outer_side : tree->detail->inner_side);
}

// Whether a sample at every other pixel is enough: the texels are that wide and hide nothing that a
// hop would find, or the field varies little.
static bool is_smooth(const Quadtree *tree, const Candidate *candidate) {
    const LevelOfDetail *detail = tree->detail;
    const Word *word = &tree->words->items[candidate->word];
    const double pixels = texel_of(tree, word, candidate->level) / word->most_gain;
    const int side = candidate->level > 0 ? detail->outer_side : detail->inner_side;
    const double cell = pixels * side / tree->grid->side;
    // A border between addresses shows the error of a slope.
    const bool is_strict = detail->hops || detail->crowd > 0;
    return (pixels > SMOOTH_TEXEL &&
            (!is_strict || candidate->variation < SMOOTH_UNHOPPED * detail->variation)) ||
           candidate->variation < 2 * detail->variation * lesser(cell / 16, 1);
}

// How much too short a word is: on a page, its ratio; on the screen, the pixels that one of its
// texels spans. 0 if nothing is gained by going on.
static double texel_span(const QuadtreeNode *node, const Candidate *candidate) {
    const Quadtree *tree = node->tree;
    const LevelOfDetail *detail = tree->detail;
    const Word *word = &tree->words->items[candidate->word];
    if (candidate->lookup == LOOKUP_EXIT || (!word->children && tree->words->count > WORDS_MAX))
        return 0;
    if (word->parent >= 0 && tree->words->inverse->groups[word->group].count == 0)
        return 0;
    if (!detail)
        return 1 / word->least_gain;
    const bool lacks_address = word->digit > 1;
    if (candidate->variation < detail->variation && !lacks_address)
        return 0;
    // A needle is finely resolved across long before it is along. Waiting for that would take words
    // without number, so its length counts only so far.
    const bool by_area = detail->overlaps || !inverse_contracts_fast(tree->words->inverse);
    const double gain =
        by_area ? word->gain : greater(word->least_gain, word->gain / NEEDLE_ASPECT);
    const double texel = texel_of(tree, word, detail->overlaps ? 0 : candidate->level) / gain;
    return lacks_address && node->is_leaf ? greater(texel, ADDRESS_SPAN * detail->texel) : texel;
}

static double widest_span(const QuadtreeNode *node) {
    double most = 0;
    for (int i = 0; i < candidate_count(node); i++)
        most = greater(most, texel_span(node, &candidates_of(node)[i]));
    return most;
}

// Replaces each word coarser than `limit` by its children, and those likewise unless `once`.
static bool lengthen(QuadtreeNode *node, double limit, bool once, Error *error) {
    Words *words = node->tree->words;
    const int before = candidate_count(node);
    for (int i = 0; i < (once ? before : candidate_count(node)); i++) {
        const Candidate candidate = candidates_of(node)[i];
        if (candidate.high <= node->floor || texel_span(node, &candidate) <= limit)
            continue;
        const int count = words->inverse->groups[words->items[candidate.word].group].count;
        if (!words_grow(words, candidate.word, error) || !reserve(node->stack, count + 1, error))
            return false;
        candidates_of(node)[i].high = -INFINITY;
        candidates_of(node)[i].slack = INFINITY;
        // A word still counts where it leaves the disc.
        Candidate *heirs = node->stack->candidates + node->stack->count;
        const int own = candidate.lookup == LOOKUP_RIM;
        heirs[0] = (Candidate){.word = candidate.word, .exit_only = true};
        enter(node, heirs, own + list_children(words, candidate.word, heirs + own));
    }
    cull(node);
    return true;
}

// Where pieces overlap, words multiply without bound, but they nearly tie: the best few will do.
// Keeps `most` of the words that are coarser than `target`, and all the others.
static void narrow(QuadtreeNode *node, double target, int most) {
    const int count = candidate_count(node);
    Candidate *candidates = candidates_of(node);
    int open = 0;
    for (int i = 0; count > most && i < count; i++)
        open += texel_span(node, &candidates[i]) > target;
    if (open <= most)
        return;
    node->narrowed = true;
    const Quadtree *tree = node->tree;
    candidate_rank(candidates, count, tree->words, tree->grid, node->area, tree->detail->probes);
    node->stack->count = node->first;
    for (int i = 0, taken = 0; i < count; i++)
        if (texel_span(node, &candidates[i]) <= target || taken++ < most)
            node->stack->candidates[node->stack->count++] = candidates[i];
}

static bool is_saturated(const QuadtreeNode *node) {
    return node->tree->detail && node->floor >= node->tree->words->inverse->fractal->ceiling;
}

// A long address cuts a square into more pieces than any beam holds, and dropping those would leave
// holes. Its last digits show least, so they go instead. Half of all words are kept for sharpness.
static bool is_crowded(const QuadtreeNode *node) {
    const int crowd = node->tree->detail->crowd;
    return crowd > 0 && (candidate_count(node) > crowd || node->tree->words->count > WORDS_MAX / 2);
}

// Lengthens words until their pieces are only a few times as wide as the square. Smaller squares
// then share that work, and each does only what it alone needs.
static bool refine(QuadtreeNode *node, int side, Error *error) {
    const LevelOfDetail *detail = node->tree->detail;
    const double target = node->is_leaf
                              ? detail->texel
                              : greater(detail->texel, SHARED_PIECE * side / detail->inner_side);
    for (double most; !is_saturated(node) && (most = widest_span(node)) > target;) {
        const bool for_address = most < 1.02 * detail->texel;
        if (for_address && is_crowded(node)) {
            node->narrowed = true;
            break;
        }
        narrow(node, target, detail->beam);
        // Addresses grow by a digit at a time, so that a crowd is seen before it is countless.
        const double least = detail->crowd > 0 && !for_address
                                 ? greater(target, ADDRESS_SPAN * detail->texel)
                                 : target;
        if (!lengthen(node, greater(least, most * detail->round), for_address, error))
            return false;
    }
    if (node->is_leaf)
        narrow(node, -1,
               detail->beam + node->tree->words->inverse->fractal->geometry.system.map_count);
    return true;
}

Box quadtree_area(const Quadtree *tree, Rect rect) {
    const Point origin = tree->origin;
    return (Box){origin.x + rect.left * tree->cell, origin.x + rect.right * tree->cell,
                 origin.y + rect.top * tree->cell, origin.y + rect.bottom * tree->cell};
}

static bool visit(const QuadtreeNode *parent, int left, int top, int side, Error *error);

static bool visit_quarters(const QuadtreeNode *node, int left, int top, int half, Error *error) {
    for (int quarter = 0; quarter < 4; quarter++)
        if (!visit(node, left + (quarter & 1) * half, top + (quarter >> 1) * half, half, error))
            return false;
    return true;
}

static bool in_hole(const Quadtree *tree, Rect rect) {
    const int low = tree->width / 4, high = tree->width - low;
    return tree->hole && rect.left >= low && rect.top >= low && rect.right <= high &&
           rect.bottom <= high;
}

// Whether smaller squares would save too little drawing to pay for their planning.
static bool is_final(const QuadtreeNode *node, int side) {
    const Quadtree *tree = node->tree;
    const Candidate *candidates = candidates_of(node);
    const int count = candidate_count(node);
    if (node->is_leaf || !tree->whole)
        return node->is_leaf;
    if (count == 1 && widest_span(node) == 0 &&
        (side <= 2 * tree->leaf ||
         (candidates->lookup == LOOKUP_PAGE && is_smooth(tree, candidates))))
        return true;
    if (!tree->is_prefiltered || node->narrowed || side > 2 * tree->leaf)
        return false;
    int cost = 0;
    for (int i = 0; i < count && cost <= WHOLE_COST_MAX; i++) {
        const Candidate *candidate = &candidates[i];
        if (texel_span(node, candidate) > tree->detail->texel ||
            tree->words->items[candidate->word].digit > 1)
            return false;
        cost += candidate->lookup == LOOKUP_EXIT ||
                        (candidate->lookup < LOOKUP_HOP && is_smooth(tree, candidate))
                    ? 1
                    : DETAIL_COST;
    }
    return cost <= WHOLE_COST_MAX;
}

static bool deliver(const QuadtreeNode *node, Rect rect, Error *error) {
    const Quadtree *tree = node->tree;
    Candidate *candidates = candidates_of(node);
    const int count = candidate_count(node);
    for (int i = 0; tree->detail && i < count; i++)
        if (candidates[i].lookup < LOOKUP_HOP && !is_smooth(tree, &candidates[i]))
            candidates[i].lookup = LOOKUP_HOP;
    const QuadtreeLeaf leaf = {rect, candidates, count, is_saturated(node), node->narrowed};
    return tree->deliver(tree->context, &leaf, error);
}

static bool visit(const QuadtreeNode *parent, int left, int top, int side, Error *error) {
    const Quadtree *tree = parent->tree;
    const Rect rect = {left, top, left + side < tree->width ? left + side : tree->width,
                       top + side < tree->height ? top + side : tree->height};
    if (left >= tree->width || top >= tree->height || in_hole(tree, rect))
        return true;
    const size_t inherited = parent->first;
    if (!reserve(parent->stack, candidate_count(parent), error))
        return false;

    QuadtreeNode node = {.tree = tree,
                         .stack = parent->stack,
                         .area = quadtree_area(tree, rect),
                         .first = parent->stack->count,
                         .floor = parent->floor,
                         .is_leaf = side <= tree->leaf,
                         .narrowed = parent->narrowed};
    inherit(&node, inherited);
    // The floor is an estimate, and in a valley of the field it can be above every candidate.
    if (candidate_count(&node) == 0 && node.floor > 0) {
        node.floor = 0;
        inherit(&node, inherited);
    }

    bool ok = tree->detail ? refine(&node, side, error)
                           : inherited > 0 || lengthen(&node, tree->ratio, false, error);
    if (ok && (is_saturated(&node) || is_final(&node, side)))
        ok = deliver(&node, rect, error);
    else if (ok)
        ok = cancel_check(error) && visit_quarters(&node, left, top, side / 2, error);
    node.stack->count = node.first;
    return ok;
}

Quadtree quadtree_of_page(Words *words, const BoundsGrid *grid, int group, int level) {
    const Clipmap *clipmap = &grid->clipmaps[group];
    const double half = clipmap->half * power_of_two(level);
    const int side = grid->side;
    return (Quadtree){.words = words,
                      .grid = grid,
                      .root = group,
                      .origin = {clipmap->center.x - half, clipmap->center.y - half},
                      .cell = 2 * half / side,
                      .width = side,
                      .height = side,
                      .leaf = 1,
                      .hole = level > 0};
}

bool quadtree_run(const Quadtree *tree, CandidateStack *stack, Error *error) {
    stack->count = 0;
    Words *words = tree->words;
    if (!reserve(stack, 1 + words->inverse->groups[words->items[tree->root].group].count, error) ||
        (tree->skips_root && !words_grow(words, tree->root, error)))
        return false;
    if (tree->skips_root)
        stack->count = (size_t)list_children(words, tree->root, stack->candidates);
    else
        stack->candidates[stack->count++] = (Candidate){.word = tree->root};
    int side = tree->leaf;
    while (side < tree->width || side < tree->height)
        side *= 2;
    return visit(&(QuadtreeNode){.tree = tree, .stack = stack}, 0, 0, side, error);
}
