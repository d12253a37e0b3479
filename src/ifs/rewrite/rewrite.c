// A map may be replaced by its compositions with all that may come before it (Chu and Chen's
// Theorem 5). Words are extended in that way, the likeliest first, until they contract. Equal
// words merge, which closes a group of symmetries and ends the powers of a projection. Where words
// still go on for ever, those that a chaos game would hardly ever make are left out.
#include "ifs/rewrite/rewrite.h"

#include "base/heap.h"
#include "base/memory.h"
#include "ifs/chaos.h"
#include "ifs/rewrite/word_table.h"

// An entry of the table, as the search of one group sees it.
typedef struct {
    double chances[INSTANCES_MAX]; // not yet passed on to longer words
    bool reached, extended;
} WordVisit;

typedef struct {
    WordTable table;
    WordVisit *visits; // one per entry
    size_t visit_count, visit_capacity;
    Heap open;
    bool exact;
    double pending[INSTANCES_MAX]; // the chances of words that do not yet contract
    int word_count;                // reached, and not extended
} RewriteSearch;

bool rewrite_is_symmetry(Affine map) {
    Affine power = map;
    for (int order = 1; order <= SYMMETRY_ORDER_MAX; order++) {
        if (affine_stretch((Affine){power.a - 1, power.b, power.c, power.d - 1, 0, 0}) <
            ISOMETRY_SLACK)
            return order > 1 && fabs(fabs(affine_determinant(map)) - 1) < SYMMETRY_AREA_SLACK;
        power = affine_compose(power, map);
    }
    return false;
}

int rewrite_worst_map(const System *system) {
    const bool has_weights = system_has_weights(system);
    int found = -1;
    double most = ROUNDED_ONE;
    for (int i = 0; i < system->map_count; i++) {
        const Map *map = &system->maps[i];
        const double stretch = affine_stretch(map->affine);
        if (stretch > most && (stretch > 1 - RATIO_ROUNDING || has_weights ||
                               (!map->is_exact && rewrite_is_symmetry(map->affine)))) {
            most = stretch;
            found = i;
        }
    }
    return found;
}

// A bit for each instance in which an entry must be extended.
static unsigned unfinished(const RewriteSearch *search, size_t entry) {
    return search->exact ? search->table.entries[entry].slow : search->table.entries[entry].weak;
}

static double worst_chance(const RewriteSearch *search, const double *chances, unsigned instances) {
    double worst = 0;
    for (int k = 0; k < search->table.instance_count; k++)
        if (instances >> k & 1)
            worst = fmax(worst, chances[k]);
    return worst;
}

static bool reach(RewriteSearch *search, int entry, const double *chances, Error *error) {
    if (entry < 0 || !memory_reserve(&search->visits, &search->visit_capacity, search->table.count,
                                     sizeof(WordVisit), error))
        return false;
    while (search->visit_count < search->table.count)
        search->visits[search->visit_count++] = (WordVisit){0};
    WordVisit *visit = &search->visits[entry];
    const unsigned slow = unfinished(search, (size_t)entry);
    search->word_count += !visit->reached;
    visit->reached = true;
    if (!slow || (search->exact && visit->extended))
        return true;
    for (int k = 0; k < search->table.instance_count; k++) {
        visit->chances[k] += chances[k];
        search->pending[k] += slow >> k & 1 ? chances[k] : 0;
    }
    return heap_push(&search->open, worst_chance(search, visit->chances, slow), entry, error);
}

static bool extend(RewriteSearch *search, int entry, Error *error) {
    const WordTable *table = &search->table;
    const Group *group = &table->instances[0]->groups[table->entries[entry].after];
    const WordVisit visit = search->visits[entry];
    search->visits[entry] = (WordVisit){.reached = true, .extended = true};
    search->word_count -= !visit.extended;
    double shares[INSTANCES_MAX] = {0}, chances[INSTANCES_MAX] = {0};
    for (int k = 0; k < table->instance_count; k++) {
        const double total = system_group_weight(table->instances[k], table->entries[entry].after);
        shares[k] = total > 0 ? visit.chances[k] / total : 0;
        search->pending[k] -= unfinished(search, (size_t)entry) >> k & 1 ? visit.chances[k] : 0;
    }
    for (int i = 0; i < group->count; i++) {
        const int map = group->members[i];
        for (int k = 0; k < table->instance_count; k++)
            chances[k] = shares[k] * table->instances[k]->maps[map].weight;
        if (!reach(search, word_table_extend(&search->table, entry, map, error), chances, error))
            return false;
    }
    return true;
}

// Turns by an odd angle come nearly full circle in the end, but long after a chaos game gives up.
static bool is_improbable(const WordTable *table, int entry) {
    const System *system = table->instances[0];
    return table->entries[entry].chance < IMPROBABLE_CHANCE &&
           fabs(affine_determinant(table->affines[entry * table->instance_count])) >
               IMPROBABLE_AREA &&
           !rewrite_is_symmetry(system->maps[table->entries[entry].word.map].affine);
}

// An exact search ends only when no word is left open.
static bool search_group(RewriteSearch *search, int group, bool exact, Error *error) {
    const System *system = search->table.instances[0];
    const int most = 2 * system->groups[group].count +
                     (exact ? EXACT_WORDS : LIKELY_WORDS) / system->group_count;
    double certain[INSTANCES_MAX];
    for (int k = 0; k < INSTANCES_MAX; k++) {
        certain[k] = 1;
        search->pending[k] = 0;
    }
    search->visit_count = search->open.count = 0;
    search->word_count = 0;
    search->exact = exact;
    bool ok = reach(search, word_table_empty_word(&search->table, group, error), certain, error);
    for (int work = 0; ok && search->open.count > 0 && search->word_count <= most + SPARE_WORDS &&
                       work < WORK_MAX / system->group_count &&
                       (exact || worst_chance(search, search->pending, ~0U) > LOSS);) {
        const int entry = heap_pop(&search->open).index;
        const WordVisit *visit = &search->visits[entry];
        if (visit->extended && worst_chance(search, visit->chances, ~0U) == 0)
            continue;
        if (exact && is_improbable(&search->table, entry))
            break;
        work += system->groups[search->table.entries[entry].after].count;
        ok = extend(search, entry, error);
    }
    return ok;
}

static bool is_complete(const RewriteSearch *search) {
    for (size_t i = 0; i < search->visit_count; i++)
        if (search->visits[i].reached && !search->visits[i].extended && unfinished(search, i))
            return false;
    return true;
}

// Lists the words that the search ended with. One that is still open is of use only if some
// instance has it contract, and firmly so if it is rare.
static bool collect(RewriteSearch *search, Group *words, Error *error) {
    const unsigned all = (1U << search->table.instance_count) - 1;
    words->members = memory_alloc((size_t)search->word_count, sizeof(int), error);
    for (size_t i = 0; words->members && i < search->visit_count; i++) {
        WordEntry *entry = &search->table.entries[i];
        const bool is_rare = worst_chance(search, search->visits[i].chances, ~0U) < LOSS / 4;
        if (!search->visits[i].reached || search->visits[i].extended ||
            (is_rare ? unfinished(search, i) : entry->slow) == all)
            continue;
        entry->word.is_truncated = entry->slow != 0;
        entry->word.index = 0;
        words->members[words->count++] = (int)i;
    }
    return words->members != NULL;
}

// Fills `words`, by group, for `group` and for all that its words lead to.
static bool search_from(RewriteSearch *search, int group, Group *words, double *loss,
                        Error *error) {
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
        if (!search_from(search, search->table.entries[words[group].members[i]].after, words, loss,
                         error))
            return false;
    return true;
}

static bool build(Rewrite *rewrite, const WordTable *table, Group *words, Error *error) {
    const System *old = table->instances[0];
    System *system = &rewrite->system;
    rewrite->words = memory_alloc(table->count, sizeof(Composition), error);
    if (!rewrite->words)
        return false;
    int count = 0;
    for (size_t i = 0; i < table->count; i++) {
        Composition *word = &rewrite->words[rewrite->word_count++];
        *word = table->entries[i].word;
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
        for (size_t i = 0; i < table->count; i++)
            if (rewrite->words[i].index >= 0 && table->entries[i].after == g)
                system->maps[rewrite->words[i].index].after = group;
        system->shown = g == old->shown ? group : system->shown;
    }
    return true;
}

static void add_instance(const System **instances, int *count, const System *system) {
    for (int i = 0; i < *count; i++)
        if (instances[i] == system)
            return;
    if (*count < INSTANCES_MAX)
        instances[(*count)++] = system;
}

// Picks those systems in which some map is at its slowest, and a few spread evenly.
static int choose_instances(const System *const *all, int total, const System **instances) {
    int count = 0;
    for (int i = 0; i < EVEN_INSTANCES; i++)
        add_instance(instances, &count, all[i * (total - 1) / (EVEN_INSTANCES - 1)]);
    for (int map = 0; map < all[0]->map_count; map++) {
        const System *slowest = all[0];
        for (int i = 1; i < total; i++)
            if (affine_stretch(all[i]->maps[map].affine) >
                affine_stretch(slowest->maps[map].affine))
                slowest = all[i];
        if (affine_stretch(slowest->maps[map].affine) > ROUNDED_ONE)
            add_instance(instances, &count, slowest);
    }
    return count;
}

bool rewrite_make(Rewrite *rewrite, const System *const *all, int total, Error *error) {
    *rewrite = (Rewrite){0};
    const System *instances[INSTANCES_MAX];
    const int count = choose_instances(all, total, instances);
    RewriteSearch search = {.table = {.instances = instances, .instance_count = count}};
    Group *words = memory_alloc((size_t)instances[0]->group_count, sizeof *words, error);
    bool ok = words && system_copy(&rewrite->source, all[0], error), bounded;
    for (int k = 0; ok && k < count; k++)
        ok = chaos_probe(instances[k], &bounded, &search.table.spreads[k], error);
    ok = ok && search_from(&search, instances[0]->shown, words, &rewrite->loss, error) &&
         build(rewrite, &search.table, words, error);
    for (int g = 0; words && g < instances[0]->group_count; g++)
        free(words[g].members);
    free(words);
    free(search.visits);
    heap_release(&search.open);
    word_table_release(&search.table);
    return ok;
}

void rewrite_release(Rewrite *rewrite) {
    system_release(&rewrite->source);
    system_release(&rewrite->system);
    free(rewrite->words);
    *rewrite = (Rewrite){0};
}
