// The numbers of one .ifs entry, and the maps that they stand for.
#ifndef IMPORT_FRACTINT_BODY_H
#define IMPORT_FRACTINT_BODY_H

#include "import/reader.h"

enum { PLANE_COLUMNS = 6, SPACE_COLUMNS = 12 }; // numbers in a map, less its probability

typedef struct {
    double value;
    Location location;
} LocatedNumber;

// Holds every number that an entry within the limit can have.
typedef struct {
    LocatedNumber numbers[ENTRY_MAP_LIMIT * (SPACE_COLUMNS + 1)];
    int count;
    Location location; // of the entry
    bool is_space;     // marked (3D)
    bool is_faulty;
    Error fault; // the first
    Error notes;
} EntryBody;

void body_start(EntryBody *body, Location location, bool is_space);

// Adds the numbers of a line that has no comment or brace.
void body_add_line(EntryBody *body, Scan line);

// Whether every line holds just one map, and if not, which does not.
bool body_check_rows(const EntryBody *body, Error *error);

// Fills the entry's maps. Fails with the reason why it cannot be rendered.
bool body_fill_entry(EntryBody *body, Entry *entry, Error *error);

#endif
