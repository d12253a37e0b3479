// Affine maps under a control graph. A plain IFS is the case of one group.
#ifndef IFS_SYSTEM_H
#define IFS_SYSTEM_H

#include "base/error.h"
#include "ifs/affine.h"

typedef struct {
    Affine affine;
    int after;     // the group of maps that may come just before this one
    double weight; // relative chance in a chaos game; 1 where the source gives none
    double steps;  // what it adds to the escape time: positive, and 1 under `steps: count`
    int label;     // which of the user's maps it is, or ends with, for messages and addresses
    bool is_exact; // whether its ratios were stated, and so are not those of a rounded matrix
    double color, color_speed; // for a density: a place in the palette, and how far points go to it
    double spin;               // the share of a spin by which it turns
} Map;

// A set of maps, in rising order. Its attractor is the union, over its members, of each map's
// image of the attractor of that map's `after` group.
typedef struct {
    int count;
    int *members;
} Group;

typedef struct {
    int map_count, group_count;
    Map *maps;
    Group *groups; // all different, so that maps with the same predecessors share their work
    int shown;     // the group that is drawn
} System;

// The place in the palette of one of `count` maps that are spread evenly over it.
static inline double map_default_color(int index, int count) {
    return count > 1 ? index / (count - 1.0) : 0.5;
}

// Makes a plain IFS of `map_count` maps, whose `affine` the caller fills. Group 0 holds them all.
bool system_init(System *system, int map_count, Error *error);

// The index of the group with just these members, in rising order; added if new. -1 on failure.
int system_group(System *system, const int *members, int count, Error *error);

bool system_group_has(const System *system, int group, int map);

bool system_copy(System *copy, const System *system, Error *error);
void system_release(System *system);

// Whether two systems differ in no more than the numbers of their maps.
bool system_same_graph(const System *p, const System *q);

// Whether they also have the same coefficients and weights.
bool system_equal(const System *p, const System *q);

// Whether the weights were given, as they are for a system that was made for a chaos game.
bool system_has_weights(const System *system);

// The sum of the weights of a group's members.
double system_group_weight(const System *system, int group);

// The largest singular value of any map.
double system_contraction(const System *system);

#endif
