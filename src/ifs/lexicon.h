// The compositions met while rewriting a system, each stored once however it is spelt.
#ifndef IFS_LEXICON_H
#define IFS_LEXICON_H

#include <stddef.h>

#include "ifs/rewrite.h"

enum { LEXICON_BUCKETS = 4096 };

typedef struct {
    Spelling spelling;
    int after;     // the group that may come before it
    unsigned slow; // a bit for each instance in which it does not yet contract
    unsigned weak; // the same, and where it contracts too little for how rare it is
    double chance; // of this spelling, in the mean instance
    int next;      // in its bucket, plus 1
} Term;

// Start from {0}, and fill the first three.
typedef struct {
    const System *const *instances;
    int instance_count;
    Disc spreads[REWRITE_INSTANCES_MAX]; // where the pictures lie, to judge equality by
    Term *terms;
    Affine *affines; // for each term, one per instance
    size_t count, term_capacity, affine_capacity;
    int buckets[LEXICON_BUCKETS]; // the first term, plus 1
} Lexicon;

// These give the index of a term, added if new; -1 on failure.
int lexicon_empty_word(Lexicon *lexicon, int group, Error *error);
int lexicon_extend(Lexicon *lexicon, int term, int map, Error *error);

void lexicon_release(Lexicon *lexicon);

#endif
