// A map may be replaced by its compositions with all that may come before it (Chu and Chen's
// Theorem 5). Words are extended in that way, the likeliest first, until they contract. Equal
// words merge, which closes a group of symmetries and ends the powers of a projection. Where words
// still go on for ever, those that a chaos game would hardly ever spell are left out.
#include "ifs/rewrite.h"

#include <stdlib.h>

#include "base/heap.h"
#include "base/memory.h"
#include "ifs/chaos.h"
#include "ifs/lexicon.h"

// The chance of a word that may be left out, where not all can be kept.
#define LOSS 0.005

enum { EXACT_WORDS = 128, LIKELY_WORDS = 600, WORK_MAX = 200000, SYMMETRY_ORDER_MAX = 64 };

// A term, as the search of one group sees it.
typedef struct {
    double chances[REWRITE_INSTANCES_MAX]; // not yet passed on to longer words
    bool reached, extended;
} Visit;

typedef struct {
    Lexicon lexicon;
    Visit *visits; // one per term
    size_t visit_count, visit_capacity;
    Heap open;
    bool exact;
    double pending[REWRITE_INSTANCES_MAX]; // the chances of words that do not yet contract
    int word_count;                        // reached, and not extended
} Search;

bool rewrite_is_symmetry(Affine map) {
    Affine power = map;
    for (int order = 1; order <= SYMMETRY_ORDER_MAX; order++) {
        if (affine_stretch((Affine){power.a - 1, power.b, power.c, power.d - 1, 0, 0}) < 0.01)
            return order > 1 && fabs(fabs(affine_determinant(map)) - 1) < 0.002;
        power = affine_compose(power, map);
    }
    return false;
}

int rewrite_culprit(const System *system) {
    const bool has_chances = system_has_chances(system);
    int found = -1;
    double most = REWRITE_ROUNDED_ONE;
    for (int i = 0; i < system->map_count; i++) {
        const double stretch = affine_stretch(system->maps[i].affine);
        if (stretch > most &&
            (stretch > 1 - 1e-13 || has_chances || rewrite_is_symmetry(system->maps[i].affine))) {
            most = stretch;
            found = i;
        }
    }
    return found;
}

// A bit for each instance in which a term must be extended.
static unsigned unfinished(const Search *search, size_t term) {
    return search->exact ? search->lexicon.terms[term].slow : search->lexicon.terms[term].weak;
}

static double worst_chance(const Search *search, const double *chances, unsigned instances) {
    double worst = 0;
    for (int k = 0; k < search->lexicon.instance_count; k++)
        if (instances >> k & 1)
            worst = fmax(worst, chances[k]);
    return worst;
}

static bool reach(Search *search, int term, const double *chances, Error *error) {
    if (term < 0 || !memory_reserve(&search->visits, &search->visit_capacity, search->lexicon.count,
                                    sizeof(Visit), error))
        return false;
    while (search->visit_count < search->lexicon.count)
        search->visits[search->visit_count++] = (Visit){0};
    Visit *visit = &search->visits[term];
    const unsigned slow = unfinished(search, (size_t)term);
    search->word_count += !visit->reached;
    visit->reached = true;
    if (!slow || (search->exact && visit->extended))
        return true;
    for (int k = 0; k < search->lexicon.instance_count; k++) {
        visit->chances[k] += chances[k];
        search->pending[k] += slow >> k & 1 ? chances[k] : 0;
    }
    return heap_push(&search->open, worst_chance(search, visit->chances, slow), term, error);
}

static bool extend(Search *search, int term, Error *error) {
    const Lexicon *lexicon = &search->lexicon;
    const Group *group = &lexicon->instances[0]->groups[lexicon->terms[term].after];
    const Visit visit = search->visits[term];
    search->visits[term] = (Visit){.reached = true, .extended = true};
    search->word_count -= !visit.extended;
    double shares[REWRITE_INSTANCES_MAX] = {0}, chances[REWRITE_INSTANCES_MAX] = {0};
    for (int k = 0; k < lexicon->instance_count; k++) {
        double total = 0;
        for (int i = 0; i < group->count; i++)
            total += lexicon->instances[k]->maps[group->members[i]].weight;
        shares[k] = total > 0 ? visit.chances[k] / total : 0;
        search->pending[k] -= unfinished(search, (size_t)term) >> k & 1 ? visit.chances[k] : 0;
    }
    for (int i = 0; i < group->count; i++) {
        const int map = group->members[i];
        for (int k = 0; k < lexicon->instance_count; k++)
            chances[k] = shares[k] * lexicon->instances[k]->maps[map].weight;
        if (!reach(search, lexicon_extend(&search->lexicon, term, map, error), chances, error))
            return false;
    }
    return true;
}

// Turns by an odd angle come nearly full circle in the end, but long after a chaos game gives up.
static bool is_far_fetched(const Lexicon *lexicon, int term) {
    const System *system = lexicon->instances[0];
    return lexicon->terms[term].chance < 1e-5 &&
           fabs(affine_determinant(lexicon->affines[term * lexicon->instance_count])) > 0.5 &&
           !rewrite_is_symmetry(system->maps[lexicon->terms[term].spelling.map].affine);
}

// An exact search ends only when no word is left open.
static bool search_group(Search *search, int group, bool exact, Error *error) {
    const System *system = search->lexicon.instances[0];
    const int most = 2 * system->groups[group].count +
                     (exact ? EXACT_WORDS : LIKELY_WORDS) / system->group_count;
    double certain[REWRITE_INSTANCES_MAX];
    for (int k = 0; k < REWRITE_INSTANCES_MAX; k++) {
        certain[k] = 1;
        search->pending[k] = 0;
    }
    search->visit_count = search->open.count = 0;
    search->word_count = 0;
    search->exact = exact;
    bool ok = reach(search, lexicon_empty_word(&search->lexicon, group, error), certain, error);
    for (int work = 0; ok && search->open.count > 0 && search->word_count <= most + 16 &&
                       work < WORK_MAX / system->group_count &&
                       (exact || worst_chance(search, search->pending, ~0U) > LOSS);) {
        const int term = heap_pop(&search->open).index;
        const Visit *visit = &search->visits[term];
        if (visit->extended && worst_chance(search, visit->chances, ~0U) == 0)
            continue;
        if (exact && is_far_fetched(&search->lexicon, term))
            break;
        work += system->groups[search->lexicon.terms[term].after].count;
        ok = extend(search, term, error);
    }
    return ok;
}

static bool is_open(const Search *search, size_t term) {
    return search->visits[term].reached && !search->visits[term].extended &&
           unfinished(search, (size_t)term);
}

static bool is_complete(const Search *search) {
    for (size_t i = 0; i < search->visit_count; i++)
        if (is_open(search, i))
            return false;
    return true;
}

// Lists the words that the search ended with. One that is still open is of use only if some
// instance has it contract, and firmly so if it is rare.
static bool collect(Search *search, Group *words, Error *error) {
    const unsigned all = (1U << search->lexicon.instance_count) - 1;
    words->members = memory_alloc((size_t)search->word_count, sizeof(int), error);
    for (size_t i = 0; words->members && i < search->visit_count; i++) {
        Term *term = &search->lexicon.terms[i];
        const bool is_rare = worst_chance(search, search->visits[i].chances, ~0U) < LOSS / 4;
        if (!search->visits[i].reached || search->visits[i].extended ||
            (is_rare ? unfinished(search, i) : term->slow) == all)
            continue;
        term->spelling.remnant = term->slow != 0;
        term->spelling.index = 0;
        words->members[words->count++] = (int)i;
    }
    return words->members != NULL;
}

// Fills `words`, by group, for `group` and for all that its words lead to.
static bool search_from(Search *search, int group, Group *words, double *loss, Error *error) {
    if (words[group].members)
        return true;
    if (!search_group(search, group, true, error))
        return false;
    if (!is_complete(search)) {
        if (!search_group(search, group, false, error))
            return false;
        *loss = fmax(*loss, worst_chance(search, search->pending, ~0U));
    }
    if (!collect(search, &words[group], error))
        return false;
    for (int i = 0; i < words[group].count; i++)
        if (!search_from(search, search->lexicon.terms[words[group].members[i]].after, words, loss,
                         error))
            return false;
    return true;
}

static bool build(Rewrite *rewrite, const Lexicon *lexicon, Group *words, Error *error) {
    const System *old = lexicon->instances[0];
    System *system = &rewrite->system;
    rewrite->words = memory_alloc(lexicon->count, sizeof(Spelling), error);
    if (!rewrite->words)
        return false;
    int count = 0;
    for (size_t i = 0; i < lexicon->count; i++) {
        Spelling *word = &rewrite->words[rewrite->word_count++];
        *word = lexicon->terms[i].spelling;
        word->index = word->index < 0 ? -1 : count++;
    }
    if (!system_init(system, count, error))
        return false;
    for (int g = 0; g < old->group_count; g++) {
        if (!words[g].members)
            continue;
        for (int i = 0; i < words[g].count; i++)
            words[g].members[i] = rewrite->words[words[g].members[i]].index;
        const int group = system_group(system, words[g].members, words[g].count, error);
        if (group < 0)
            return false;
        for (size_t i = 0; i < lexicon->count; i++)
            if (rewrite->words[i].index >= 0 && lexicon->terms[i].after == g)
                system->maps[rewrite->words[i].index].after = group;
        system->shown = g == old->shown ? group : system->shown;
    }
    return true;
}

bool rewrite_make(Rewrite *rewrite, const System *const *instances, int count, Error *error) {
    *rewrite = (Rewrite){0};
    Search search = {.lexicon = {.instances = instances, .instance_count = count}};
    Group *words = memory_alloc((size_t)instances[0]->group_count, sizeof *words, error);
    bool ok = words != NULL, bounded;
    for (int k = 0; ok && k < count; k++)
        ok = chaos_probe(instances[k], &bounded, &search.lexicon.spreads[k], error);
    ok = ok && search_from(&search, instances[0]->shown, words, &rewrite->loss, error) &&
         build(rewrite, &search.lexicon, words, error);
    for (int g = 0; words && g < instances[0]->group_count; g++)
        free(words[g].members);
    free(words);
    free(search.visits);
    heap_release(&search.open);
    lexicon_release(&search.lexicon);
    return ok;
}

void rewrite_release(Rewrite *rewrite) {
    system_release(&rewrite->system);
    free(rewrite->words);
    *rewrite = (Rewrite){0};
}
