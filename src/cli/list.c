// `escapement list`: the entries of a collection.
#include <string.h>

#include "base/text/quote.h"
#include "base/text/text.h"
#include "cli/command.h"
#include "import/collection.h"
#include "scene/scene.h"

static void append_object(Buffer *result, const Entry *entry, const char *fault) {
    buffer_printf(result, "  {\"name\": ");
    json_string(result, entry->name);
    buffer_printf(result, ", \"line\": %d, \"maps\": %d", entry->line, entry->map_count);
    json_member(result, "error", fault);
    json_member(result, "warning", entry->warning);
    json_member(result, "key", entry->key);
    buffer_printf(result, "}");
}

// Every message is about the file that was asked for.
static const char *without_path(const char *message, const char *path) {
    const size_t length = strlen(path);
    return strncmp(message, path, length) == 0 && message[length] ? message + length + 1 : message;
}

static void append_row(Buffer *result, const Entry *entry, const char *fault, const char *path) {
    buffer_printf(result, "%6d %5d  ", entry->line, entry->map_count);
    text_append_printable(result, entry->key);
    if (fault || entry->warning) {
        buffer_printf(result, "  (%s at ", fault ? "error" : "warning");
        text_append_printable(result, without_path(fault ? fault : entry->warning, path));
        buffer_printf(result, ")");
    }
    buffer_printf(result, "\n");
}

static void append_entries(Buffer *result, const Collection *collection, bool json) {
    buffer_printf(result, json ? "[\n" : "  line  maps  name\n");
    for (int i = 0; i < collection->count; i++) {
        const Entry *entry = &collection->entries[i];
        Error unbounded;
        const char *fault =
            entry->error || scene_check_entry(entry, &unbounded) ? entry->error : unbounded.message;
        if (json) {
            append_object(result, entry, fault);
            buffer_printf(result, i + 1 < collection->count ? ",\n" : "\n]\n");
        } else {
            append_row(result, entry, fault, collection->path);
        }
    }
}

bool command_list(const Options *options, Error *error) {
    Buffer text = {0}, result = {0};
    Collection *collection =
        text_read(options->operand, &text, error)
            ? collection_parse(buffer_text(&text), options->operand, false, error)
            : NULL;
    if (collection)
        append_entries(&result, collection, options->json);
    const bool ok = collection && command_print(&result, error);
    collection_destroy(collection);
    buffer_release(&text);
    buffer_release(&result);
    return ok;
}
