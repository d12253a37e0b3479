#include "import/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text/text.h"

enum { NOTES_LENGTH = 500 };

Entry *reader_add_entry(Collection *collection, Scan name, int line, Error *error) {
    if (collection->count == COLLECTION_ENTRY_LIMIT) {
        error_set(error, STATUS_BAD_INPUT, (Location){collection->path, line, 1},
                  "the file has more than the limit of %d entries", COLLECTION_ENTRY_LIMIT);
        return NULL;
    }
    if (!memory_reserve(&collection->entries, &collection->capacity, (size_t)collection->count + 1,
                        sizeof(Entry), error))
        return NULL;
    Buffer text = {0};
    if (scan_done(&name))
        buffer_printf(&text, "entry-%d", collection->count + 1);
    else
        buffer_append(&text, name.at, (size_t)(name.end - name.at));
    Entry *entry = &collection->entries[collection->count++];
    *entry = (Entry){.name = text.data, .line = line};
    return buffer_check(&text, error) ? entry : NULL;
}

void reader_release_entry(Entry *entry) {
    free(entry->name);
    free(entry->key);
    free(entry->error);
    free(entry->warning);
    system_release(&entry->system);
    free(entry->map_locations);
    free(entry->space_maps);
    free(entry->palette.colors);
    if (entry->flame) {
        genome_release(&entry->flame->genome);
        free(entry->flame->locations);
    }
    free(entry->flame);
}

bool reader_end_entry(Collection *collection, Entry *entry, const Error *outcome,
                      const Error *notes, Error *error) {
    collection->map_total += entry->map_count;
    if (collection->map_total > COLLECTION_MAP_LIMIT)
        return error_at(error, ((Location){collection->path, entry->line, 1}),
                        "the file has more than the limit of %d maps", COLLECTION_MAP_LIMIT);
    if (!outcome) {
        Error all = *notes;
        if (text_looks_misread(entry->name))
            reader_note(&all, (Location){collection->path, entry->line, 1},
                        "the name seems to be in a code page other than Windows-1252; convert the "
                        "file to UTF-8, as with `iconv -f CP1251 -t UTF-8`");
        return !all.message[0] || (entry->warning = memory_copy_text(all.message, error));
    }
    if (outcome->status != STATUS_BAD_INPUT) {
        *error = *outcome;
        return false;
    }
    system_release(&entry->system);
    entry->error = memory_copy_text(outcome->message, error);
    return entry->error != NULL;
}

void reader_note(Error *notes, Location location, const char *format, ...) {
    char note[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    if (!notes->message[0])
        error_set(notes, STATUS_OK, location, "%s", note);
    else if (strlen(notes->message) < NOTES_LENGTH && !strstr(notes->message, note))
        error_append(notes, "; %s", note);
}
