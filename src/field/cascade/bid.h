// What a word can give over a rectangle, and which words can therefore be dropped.
#ifndef FIELD_CASCADE_BID_H
#define FIELD_CASCADE_BID_H

#include "field/cascade/guide.h"
#include "field/cascade/words.h"

// What a word's paths do, from the cheapest to draw to the dearest.
typedef enum {
    COURSE_PAGE, // all land on one page
    COURSE_NEST, // all land in the disc
    COURSE_HOP,  // likewise, but among fine detail: each pixel looks up, and may hop, on its own
    COURSE_RIM,  // some leave the disc at the last map
    COURSE_EXIT, // only those that leave it count
} Course;

typedef struct {
    int word;
    bool spent; // its children have taken over the paths that stay in the disc

    // Filled by bid_assess().
    Course course;
    int level;        // the finest page that it reads
    float steep;      // how much the field there varies across a cell of the guide
    float low, high;  // bounds on its time
    float sure;       // a lower bound that holds in a valley between the corners too
    float corners[4]; // its time at the corners, row by row
    float slack;      // how far the truth may lie from interpolating those; may be INFINITY
} Bid;

// Assesses a bid over `area`. Returns false, early, if it cannot rise above `floor` there.
bool bid_assess(Bid *bid, const Words *words, const Guide *guide, Box area, float floor);

// Finds the course and level alone, for a bid that was not spent.
void bid_find_course(Bid *bid, const Words *words, const Guide *guide, Box area);

// Drops the bids that others beat everywhere, and returns how many are left. One that may reach
// `ceiling` is kept.
int bid_cull(Bid *bids, int count, float floor, float ceiling);

#endif
