// The values that one --vary, or one column of --table, gives a sweep.
#ifndef SWEEP_AXIS_H
#define SWEEP_AXIS_H

#include "import/collection.h"

enum { SWEEP_COMBINATIONS_MAX = 10000 };

typedef struct {
    char *override;    // NAME=VALUE
    const char *text;  // the VALUE of that
    const char *label; // what a person is shown: `override`, or for an entry `text`
    char *in_name;     // as it stands in a file's name
} AxisValue;

// Start from {0}.
typedef struct {
    char *name;
    bool is_entry;    // it picks an entry of a collection, not a value in a scene
    bool every_entry; // entry=*
    bool is_column; // of the table, with whose other columns it moves. An empty value sets nothing
    bool is_label;  // a column that only names files
    AxisValue *values;
    int count;
    size_t capacity;
} SweepAxis;

// Reads NAME=A,B,C or NAME=FROM:TO:COUNT or, where there is a collection, entry=*. A comma inside
// brackets or quotes belongs to its value. Release the axis whether or not this succeeds.
bool axis_parse(SweepAxis *axis, const char *text, const Collection *collection, Error *error);
bool axis_add_value(SweepAxis *axis, const char *text, size_t length, Error *error);
void axis_release(SweepAxis *axis);

#endif
