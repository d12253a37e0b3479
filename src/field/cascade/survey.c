#include "field/cascade/survey.h"

enum {
    WASTE = 4,      // cells that cost as much to draw as one more rectangle
    ROUGH_SPAN = 4, // cells across a square, in all but the last visit to a first page
    VISITS_MAX = 12,
};

typedef struct {
    Guide *guide;
    Words *words;
    double ratio;
    BidStack *stack;
    Stamps *plan;
    int group, level; // the page in hand
    bool is_last;     // whether this visit to it makes the plan
} Survey;

static bool record(void *context, const Outcome *outcome, Error *error) {
    const Survey *survey = context;
    float corners[4] = {0}, low = 0, high = 0;
    for (int i = 0; i < outcome->count; i++) {
        const Bid *bid = &outcome->bids[i];
        for (int corner = 0; corner < 4; corner++)
            corners[corner] = (float)greater(corners[corner], bid->corners[corner]);
        low = (float)greater(low, bid->low);
        high = (float)greater(high, bid->high);
    }
    const Rect rect = outcome->rect;
    guide_set(survey->guide, survey->group, survey->level, rect.left, rect.top,
              rect.right - rect.left, corners, low, (float)greater(low, high));
    return !survey->is_last || stamps_add(survey->plan, outcome, error);
}

static void find_courses(const Survey *survey, const Descent *descent, size_t first) {
    for (size_t i = first; i < survey->plan->count; i++) {
        Stamp *stamp = &survey->plan->items[i];
        if (stamp_is_empty(stamp) || stamp->course == COURSE_EXIT)
            continue;
        Bid bid = {.word = stamp->word};
        bid_find_course(&bid, survey->words, survey->guide, descent_area(descent, stamp->rect));
        stamp->course = bid.course;
        stamp->level = bid.level;
    }
}

// Visits a page once, in squares of `span` cells.
static bool visit(Survey *survey, int group, int level, int span, bool is_last, Error *error) {
    Descent descent = descent_of_page(survey->words, survey->guide, group, level);
    descent.leaf = span;
    descent.ratio = survey->ratio;
    descent.deliver = record;
    descent.context = survey;
    survey->group = group;
    survey->level = level;
    survey->is_last = is_last;
    const size_t first = survey->plan->count;
    stamps_turn_to(survey->plan, group, level, WASTE);
    if (!descent_run(&descent, survey->stack, error))
        return false;
    guide_commit(survey->guide, group, level);
    find_courses(survey, &descent, first);
    return true;
}

// A word takes a point further from the attractor, onto a wider page that is done already. Only
// the two innermost pages lean on themselves, so they get a rough visit here and another later.
static bool sweep_inwards(Survey *survey, int times, Error *error) {
    const Guide *guide = survey->guide;
    const int groups = survey->words->inverse->fractal->geometry.system.group_count;
    for (int size = 2; size > -32; size--) {
        for (int group = 0; group < groups; group++) {
            const int level = size - ilogb(guide->nests[group].half);
            for (int i = 1; i <= times && level >= 0 && level <= guide->nests[group].levels; i++)
                if (!visit(survey, group, level, level > 0 ? 1 : ROUGH_SPAN,
                           level > 1 && i == times, error))
                    return false;
        }
    }
    return true;
}

static bool sweep_level(Survey *survey, int level, int span, bool is_last, Error *error) {
    for (int group = 0; group < survey->words->inverse->fractal->geometry.system.group_count;
         group++)
        if (level <= survey->guide->nests[group].levels &&
            !visit(survey, group, level, span, is_last, error))
            return false;
    return true;
}

bool survey_run(Guide *guide, Words *words, double ratio, BidStack *stack, Stamps *plan,
                Error *error) {
    Survey survey = {.guide = guide, .words = words, .ratio = ratio, .stack = stack, .plan = plan};
    plan->count = 0;
    const int times = (int)fmin(ceil(log(0.3) / log(ratio)), VISITS_MAX);
    bool ok = sweep_inwards(&survey, times, error);
    for (int i = 1; ok && i <= times; i++)
        ok = sweep_level(&survey, 1, 1, i == times, error) &&
             sweep_level(&survey, 0, i == times ? 1 : ROUGH_SPAN, i == times, error);
    return ok;
}
