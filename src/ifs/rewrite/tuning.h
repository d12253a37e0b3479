// The tuned constants of rewriting. Most trade how much of a picture is kept against how many maps
// draw it. tests/cli/scene/test_adjusted.py holds the results against a chaos game.
#ifndef IFS_REWRITE_TUNING_H
#define IFS_REWRITE_TUNING_H

// Files round to as few as three digits, and a sixth of a turn must still come full circle. Looser
// values would merge maps that differ.
#define SAMENESS 3e-3       // two words are one if their images differ by this share of their size
#define ROUNDED_ONE 0.995   // in a system with weights, a map this slow has a ratio of 1
#define ISOMETRY_SLACK 0.01 // in the stretch of a map that keeps lengths; twice that in area
#define SYMMETRY_AREA_SLACK 0.002 // in the determinant of a symmetry

#define RATIO_ROUNDING 1e-13 // a ratio this near to 1 cannot be told from it

// Lower values make more words, and higher ones a deeper field. Between the instances that a
// rewrite was made for, a word may stretch a little more than in any, and is shrunk to the second.
#define STRETCH_MAX 0.95
#define APPLIED_STRETCH_MAX 0.98

// A rare word that barely contracts would, repeated, draw spikes far beyond what a chaos game ever
// reaches. So a word is weak if its chance is below its stretch to this power, unless it
// contracts firmly.
#define WEAK_POWER 5.0
#define FIRM_STRETCH 0.35

#define LOSS 0.005 // the chance of a word that may be left out, where not all can be kept

// An exact search gives up at a word of less than this chance that keeps more than this area.
#define IMPROBABLE_CHANCE 1e-5
#define IMPROBABLE_AREA 0.5

// A truncated word is whole while it contracts by the first of these, and a point by the second.
#define FADE_START 0.3
#define FADE_END 0.6

// The words that an exact and a lossy search may end with, and the work of either, over all groups.
enum { EXACT_WORDS = 128, LIKELY_WORDS = 600, WORK_MAX = 200000 };
enum { SPARE_WORDS = 16, SYMMETRY_ORDER_MAX = 64 }; // the first is for each group

// Of a film's frames, at most this many are searched together, and this many of those are evenly
// spread. More keep the words true between them, and slow the search.
enum { INSTANCES_MAX = 16, EVEN_INSTANCES = 9 };

#endif
