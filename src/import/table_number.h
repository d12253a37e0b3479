// Numbers in the cells of a table, as the locales of spreadsheets write them.
#ifndef IMPORT_TABLE_NUMBER_H
#define IMPORT_TABLE_NUMBER_H

#include "base/error.h"

typedef struct {
    char text[80]; // as C writes it; empty if the cell is no number
} TableNumber;

// What a table shows of its locale. Start from {0}.
typedef struct {
    bool has_commas, has_points; // whether any cell is sure to have that decimal mark
    bool has_semicolons;         // between its cells
} DecimalMarks;

void table_number_survey(DecimalMarks *marks, const char *text);

// Reads 1.5, 1,5, 1.234,5, 1,234.5, 1 234 and 50%. Fails for one such as 1,234 if the marks do not
// say what it means.
bool table_number_read(const char *text, DecimalMarks marks, Location location, TableNumber *number,
                       Error *error);

#endif
