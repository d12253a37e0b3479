// The reader of each collection format, and what they share. A new format is one more function
// here and a row in the table of collection.c.
#ifndef IMPORT_READER_H
#define IMPORT_READER_H

#include "import/entry.h"
#include "import/scan.h"

// Each adds the entries of `text`, or fails if the file as a whole is of another kind.
bool fractint_read(Scan text, Collection *collection, Error *error);
bool flame_read(Scan text, Collection *collection, Error *error);

// Adds an empty entry, valid until the next is added. One with no name is called by its number.
Entry *reader_add_entry(Collection *collection, Scan name, int line, Error *error);

void reader_release_entry(Entry *entry);

// Ends the reading of an entry. Bad input in `outcome` becomes the entry's own error; any other
// failure is passed on in `error`. If `outcome` is NULL, any `notes` become its warning.
bool reader_end_entry(Collection *collection, Entry *entry, const Error *outcome,
                      const Error *notes, Error *error);

// Adds to the warning that is being gathered in `notes`. The first note gives its location.
void reader_note(Error *notes, Location location, const char *format, ...) PRINTF_LIKE(3);

#endif
