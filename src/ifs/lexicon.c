#include "ifs/lexicon.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

// Two words are one if their images differ by this share of their size. Files round to as few as
// three digits, and a sixth of a turn must still come full circle.
#define SAMENESS 3e-3

// No word stretches more than this once it counts as contracting.
#define STRETCH_MAX 0.95

// A rare word that barely contracts would, repeated, draw spikes far beyond what a chaos game ever
// reaches. So a word is weak if its chance is below its stretch to this power, unless it
// contracts firmly.
#define WEAK_POWER 5.0
#define FIRM_STRETCH 0.35

static bool is_same(Affine p, Affine q, Disc spread) {
    const Affine d = {p.a - q.a, p.b - q.b, p.c - q.c, p.d - q.d, p.e - q.e, p.f - q.f};
    const double allowed = SAMENESS * fmin(affine_stretch(p), 1);
    return affine_stretch(d) <= allowed &&
           point_distance(affine_apply(d, spread.center), (Point){0, 0}) <= allowed * spread.radius;
}

// Equal words have the same place or neighbouring ones.
static int place_of(const Lexicon *lexicon, Affine m) {
    const Disc spread = lexicon->spreads[0];
    const Point image = affine_apply(m, spread.center);
    const double shift = spread.radius > 0 ? (0.6 * image.x + 0.8 * image.y) / spread.radius : 0;
    const double place = floor((0.8 * m.a + 0.6 * m.b + shift) / (2 * SAMENESS));
    return isfinite(place) ? (int)fmod(place, LEXICON_BUCKETS) + LEXICON_BUCKETS : 0;
}

static int find(const Lexicon *lexicon, const Affine *affines, int after, int place) {
    const int count = lexicon->instance_count;
    for (int near = LEXICON_BUCKETS - 1; near <= LEXICON_BUCKETS + 1; near++) {
        for (int i = lexicon->buckets[(place + near) % LEXICON_BUCKETS] - 1; i >= 0;
             i = lexicon->terms[i].next - 1) {
            int k = 0;
            while (lexicon->terms[i].after == after && k < count &&
                   is_same(affines[k], lexicon->affines[i * count + k], lexicon->spreads[k]))
                k++;
            if (k == count)
                return i;
        }
    }
    return -1;
}

static int intern(Lexicon *lexicon, Term term, const Affine *affines, Error *error) {
    const size_t count = (size_t)lexicon->instance_count;
    const int place = place_of(lexicon, affines[0]);
    const int found = find(lexicon, affines, term.after, place);
    if (found >= 0)
        return found;
    if (!memory_reserve(&lexicon->terms, &lexicon->term_capacity, lexicon->count + 1, sizeof term,
                        error) ||
        !memory_reserve(&lexicon->affines, &lexicon->affine_capacity, (lexicon->count + 1) * count,
                        sizeof(Affine), error))
        return -1;
    const bool is_long =
        term.spelling.parent >= 0 && lexicon->terms[term.spelling.parent].spelling.parent >= 0;
    const double firm = is_long ? fmax(FIRM_STRETCH, pow(term.chance, 1 / WEAK_POWER)) : 1;
    for (size_t k = 0; k < count; k++) {
        const double stretch = affine_stretch(affines[k]);
        term.slow |= (unsigned)!(stretch <= STRETCH_MAX) << k;
        term.weak |= term.slow | (unsigned)(stretch > firm) << k;
    }
    term.next = lexicon->buckets[place % LEXICON_BUCKETS];
    lexicon->terms[lexicon->count] = term;
    memcpy(&lexicon->affines[lexicon->count * count], affines, count * sizeof(Affine));
    lexicon->buckets[place % LEXICON_BUCKETS] = (int)++lexicon->count;
    return (int)lexicon->count - 1;
}

int lexicon_empty_word(Lexicon *lexicon, int group, Error *error) {
    Affine affines[REWRITE_INSTANCES_MAX];
    for (int k = 0; k < REWRITE_INSTANCES_MAX; k++)
        affines[k] = AFFINE_IDENTITY;
    return intern(lexicon, (Term){.spelling = {-1, -1, 0, -1, false}, .after = group, .chance = 1},
                  affines, error);
}

int lexicon_extend(Lexicon *lexicon, int term, int map, Error *error) {
    Affine affines[REWRITE_INSTANCES_MAX] = {0};
    bool counts = false;
    double chance = 0;
    for (int k = 0; k < lexicon->instance_count; k++) {
        const Affine last = lexicon->instances[k]->maps[map].affine;
        affines[k] = affine_compose(lexicon->affines[term * lexicon->instance_count + k], last);
        chance += lexicon->terms[term].chance / lexicon->instance_count *
                  system_chance(lexicon->instances[k], lexicon->terms[term].after, map);
        counts |= fabs(affine_stretch(last) - 1) > 0.01 || fabs(affine_determinant(last)) < 0.98;
    }
    const Spelling spelling = {term, map, lexicon->terms[term].spelling.steps + counts, -1, false};
    return intern(lexicon,
                  (Term){.spelling = spelling,
                         .after = lexicon->instances[0]->maps[map].after,
                         .chance = chance},
                  affines, error);
}

void lexicon_release(Lexicon *lexicon) {
    free(lexicon->terms);
    free(lexicon->affines);
}
