// A first look at each group's measure, by a short chaos game: where it lies, and its colours.
#ifndef DENSITY_RECURSION_SURVEY_H
#define DENSITY_RECURSION_SURVEY_H

#include "density/recursion/graph.h"

enum { SURVEY_DIRECTIONS = 16 };

typedef struct {
    Point *points; // a sample of it
    Box box;       // holds all of it, or where maps stretch nearly all
    double color_mean, color_variance;
    Point outline[SURVEY_DIRECTIONS]; // its farthest known point in each direction
} GroupSurvey;

// Start from {0}.
typedef struct {
    GroupSurvey *groups;
    Point *points;
    int point_count; // of each group
    bool converges;  // whether the maps contract on average. If not, nothing else is known
} MeasureSurvey;

// Fills an empty survey. Release it whether or not this succeeds.
bool survey_make(MeasureSurvey *survey, const MeasureGraph *graph, Error *error);
void survey_release(MeasureSurvey *survey);

#endif
