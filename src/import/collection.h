// The systems in a file of another program: Fractint's .ifs, or flam3's .flame.
#ifndef IMPORT_COLLECTION_H
#define IMPORT_COLLECTION_H

#include "base/buffer.h"
#include "import/entry.h"

// Whether the extension, in any letter case, is that of a collection.
bool collection_recognises(const char *path);

// Takes text from text_read(); `path` picks the format. A faulty entry does not fail the call.
Collection *collection_parse(const char *text, const char *path, bool as_flam3, Error *error);
void collection_destroy(Collection *collection);

// Matches in any letter case; NULL means the first. A wrong name is told the nearest ones.
const Entry *collection_find(const Collection *collection, const char *name, Error *error);

// Appends a file of the same format with just these entries, which are sound and in the file's
// order, and keep their keys. The text that the collection was parsed from must still be there.
void collection_excerpt(const Collection *collection, const Entry *const *entries, int count,
                        Buffer *text);

#endif
