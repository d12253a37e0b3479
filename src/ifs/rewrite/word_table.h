// The compositions met while rewriting a system, each stored once even if several words give it.
#ifndef IFS_REWRITE_WORD_TABLE_H
#define IFS_REWRITE_WORD_TABLE_H

#include "ifs/rewrite/tuning.h"
#include "ifs/system.h"

enum { WORD_TABLE_BUCKETS = 4096 };

// A composition: `map`, and then the word `parent`.
typedef struct Composition {
    int parent, map;   // both -1 for the empty word
    int steps;         // its length, without the symmetries
    int index;         // among the new system's maps; or -1 if it only leads to longer words
    bool is_truncated; // it stands for repeats that are too unlikely to be worth writing out
} Composition;

typedef struct {
    Composition word;
    int after;     // the group that may come before it
    unsigned slow; // a bit for each instance in which it does not yet contract
    unsigned weak; // the same, and where it contracts too little for how rare it is
    double chance; // of this word, in the mean instance
    int next;      // in its bucket, plus 1
} WordEntry;

// Start from {0}, and fill the first three.
typedef struct {
    const System *const *instances;
    int instance_count;
    Disc spreads[INSTANCES_MAX]; // where the pictures lie, to judge equality by
    WordEntry *entries;
    Affine *affines; // for each entry, one per instance
    size_t count, entry_capacity, affine_capacity;
    int buckets[WORD_TABLE_BUCKETS]; // the first entry, plus 1
} WordTable;

// These give the index of an entry, added if new; -1 on failure.
int word_table_empty_word(WordTable *table, int group, Error *error);
int word_table_extend(WordTable *table, int entry, int map, Error *error);

void word_table_release(WordTable *table);

#endif
