#include "ifs/rewrite/word_table.h"

#include <string.h>

#include "base/memory.h"

static bool is_same(Affine p, Affine q, Disc spread) {
    const Affine d = {p.a - q.a, p.b - q.b, p.c - q.c, p.d - q.d, p.e - q.e, p.f - q.f};
    const double allowed = SAMENESS * fmin(affine_stretch(p), 1);
    return affine_stretch(d) <= allowed &&
           point_distance(affine_apply(d, spread.center), (Point){0, 0}) <= allowed * spread.radius;
}

// Equal words have the same bucket or neighbouring ones.
static int bucket_of(const WordTable *table, Affine m) {
    const Disc spread = table->spreads[0];
    const Point image = affine_apply(m, spread.center);
    const double shift = spread.radius > 0 ? (0.6 * image.x + 0.8 * image.y) / spread.radius : 0;
    const double bucket = floor((0.8 * m.a + 0.6 * m.b + shift) / (2 * SAMENESS));
    return isfinite(bucket) ? (int)fmod(bucket, WORD_TABLE_BUCKETS) + WORD_TABLE_BUCKETS : 0;
}

static int find(const WordTable *table, const Affine *affines, int after, int bucket) {
    const int count = table->instance_count;
    for (int near = WORD_TABLE_BUCKETS - 1; near <= WORD_TABLE_BUCKETS + 1; near++) {
        for (int i = table->buckets[(bucket + near) % WORD_TABLE_BUCKETS] - 1; i >= 0;
             i = table->entries[i].next - 1) {
            int k = 0;
            while (table->entries[i].after == after && k < count &&
                   is_same(affines[k], table->affines[i * count + k], table->spreads[k]))
                k++;
            if (k == count)
                return i;
        }
    }
    return -1;
}

static int intern(WordTable *table, WordEntry entry, const Affine *affines, Error *error) {
    const size_t count = (size_t)table->instance_count;
    const int bucket = bucket_of(table, affines[0]);
    const int found = find(table, affines, entry.after, bucket);
    if (found >= 0)
        return found;
    if (!memory_reserve(&table->entries, &table->entry_capacity, table->count + 1, sizeof entry,
                        error) ||
        !memory_reserve(&table->affines, &table->affine_capacity, (table->count + 1) * count,
                        sizeof(Affine), error))
        return -1;
    const bool is_long =
        entry.word.parent >= 0 && table->entries[entry.word.parent].word.parent >= 0;
    const double firm = is_long ? fmax(FIRM_STRETCH, pow(entry.chance, 1 / WEAK_POWER)) : 1;
    for (size_t k = 0; k < count; k++) {
        const double stretch = affine_stretch(affines[k]);
        entry.slow |= (unsigned)!(stretch <= STRETCH_MAX) << k;
        entry.weak |= entry.slow | (unsigned)(stretch > firm) << k;
    }
    entry.next = table->buckets[bucket % WORD_TABLE_BUCKETS];
    table->entries[table->count] = entry;
    memcpy(&table->affines[table->count * count], affines, count * sizeof(Affine));
    table->buckets[bucket % WORD_TABLE_BUCKETS] = (int)++table->count;
    return (int)table->count - 1;
}

int word_table_empty_word(WordTable *table, int group, Error *error) {
    Affine affines[INSTANCES_MAX];
    for (int k = 0; k < INSTANCES_MAX; k++)
        affines[k] = AFFINE_IDENTITY;
    return intern(table, (WordEntry){.word = {-1, -1, 0, -1, false}, .after = group, .chance = 1},
                  affines, error);
}

int word_table_extend(WordTable *table, int entry, int map, Error *error) {
    Affine affines[INSTANCES_MAX] = {0};
    bool counts = false;
    double chance = 0;
    for (int k = 0; k < table->instance_count; k++) {
        const Affine last = table->instances[k]->maps[map].affine;
        affines[k] = affine_compose(table->affines[entry * table->instance_count + k], last);
        const double total = system_group_weight(table->instances[k], table->entries[entry].after);
        if (total > 0)
            chance += table->entries[entry].chance / table->instance_count *
                      (table->instances[k]->maps[map].weight / total);
        counts |= fabs(affine_stretch(last) - 1) > ISOMETRY_SLACK ||
                  fabs(affine_determinant(last)) < 1 - 2 * ISOMETRY_SLACK;
    }
    const Composition word = {entry, map, table->entries[entry].word.steps + counts, -1, false};
    return intern(
        table,
        (WordEntry){.word = word, .after = table->instances[0]->maps[map].after, .chance = chance},
        affines, error);
}

void word_table_release(WordTable *table) {
    free(table->entries);
    free(table->affines);
}
