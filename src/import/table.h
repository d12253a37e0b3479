// A table as a spreadsheet saves it: CSV, with commas, semicolons or tabs.
#ifndef IMPORT_TABLE_H
#define IMPORT_TABLE_H

#include "base/buffer.h"
#include "import/table_number.h"

enum { TABLE_BYTES_MAX = 16 << 20, TABLE_COLUMNS_MAX = 1024 };

typedef struct {
    int start; // in the table's text
    int line, column;
} TableCell;

typedef struct {
    int first, count; // among the cells. Empty ones at its end are left off
} TableRow;

// Start from {0}. Its rows are the header and then the data, with none that is blank.
typedef struct {
    const char *name; // borrowed
    char separator;
    Buffer text; // each cell without its quotes and the spaces around it, ended by a zero
    TableCell *cells;
    TableRow *rows;
    size_t cell_count, cell_capacity, row_count, row_capacity;
    DecimalMarks marks;
    Buffer notes; // lines for the user, on rows that were skipped and text that looks garbled
} Table;

// Whether a cell is one of the names that the caller looks for.
typedef bool NameTest(const char *name, const void *context);

// Takes text from text_read(). The header is the row, and the separator is the one, that give the
// most such names; whatever is above is a title. Release the table whether or not this succeeds.
bool table_parse(Table *table, const char *text, const char *name, NameTest *is_wanted,
                 const void *context, Error *error);
void table_release(Table *table);

// Row 0 is the header. A cell past the end of its row is empty.
const char *table_text(const Table *table, size_t row, int column);
Location table_location(const Table *table, size_t row, int column);
bool table_number(const Table *table, size_t row, int column, TableNumber *number, Error *error);

// Whether a cell is empty, or says as programs do that a number is missing: NaN, #N/A and the like.
bool table_is_gap(const Table *table, size_t row, int column);

// By name, in any letter case if none has this very case. A missing or repeated one is bad input.
bool table_find_column(const Table *table, const char *name, int *column, Error *error);

#endif
