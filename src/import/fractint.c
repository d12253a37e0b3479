// Finds the entries of an .ifs file: Fractint's, IFS Construction Kit's, or one with no header.
#include <string.h>

#include "base/memory.h"
#include "import/fractint_body.h"

typedef struct {
    Collection *collection;
    EntryBody *body;
    bool is_open;      // between the braces of an entry
    const char *start; // of the open entry's header
    Scan name;         // of the open entry
    Scan last_words;   // the latest line outside any entry, which may name one whose brace follows
    bool has_braces, has_likely_entry;
} FractintParser;

// A line without its comment.
static Scan next_line(Scan *text) {
    Scan line = scan_line(text);
    return scan_until(&line, ";");
}

static const char *find_space_mark(Scan text) {
    for (scan_until(&text, "("); !scan_done(&text); scan_until(&text, "(")) {
        const char *start = text.at;
        if (scan_accept(&text, "(3d)"))
            return start;
        scan_accept(&text, "(");
    }
    return NULL;
}

static bool is_comment(Scan name) {
    return scan_accept(&name, "comment") && scan_done(&name);
}

// `end` is just past the closing brace; or NULL, if there is none.
static bool add_entry(FractintParser *parser, Scan name, const char *end, Error *error) {
    EntryBody *body = parser->body;
    Entry *entry = reader_add_entry(parser->collection, name, body->location.line, error);
    if (!entry)
        return false;
    entry->source = (Scan){parser->start, end, body->location};
    Error outcome;
    const bool ok = end ? body_fill_entry(body, entry, &outcome)
                        : error_at(&outcome, body->location, "the entry has no closing brace");
    return reader_end_entry(parser->collection, entry, ok ? NULL : &outcome, &body->notes, error);
}

// An open brace that no number follows is prose: collections hold whole messages.
static bool end_entry(FractintParser *parser, const char *end, Error *error) {
    const EntryBody *body = parser->body;
    const bool was_open = parser->is_open;
    parser->is_open = false;
    if (!was_open || is_comment(parser->name) || (!end && body->count == 0))
        return true;
    parser->has_likely_entry |= body->count > 0 || (!body->is_faulty && !scan_done(&parser->name));
    return add_entry(parser, parser->name, end, error);
}

// Fractint skips what follows the brace. An entry that ends on the same line can only mean it.
static bool read_header_tail(FractintParser *parser, Scan tail, Error *error) {
    EntryBody *body = parser->body;
    body_add_line(body, scan_until(&tail, "}"));
    if (!scan_done(&tail) && (!body->is_faulty || body->count > 0 || is_comment(parser->name)))
        return end_entry(parser, tail.at + 1, error);
    const bool is_row = !body->is_faulty && body->count >= PLANE_COLUMNS;
    body_start(body, body->location, body->is_space);
    if (is_row)
        reader_note(&body->notes, body->location,
                    "the numbers on the line of the '{' are skipped, as Fractint skips them");
    return true;
}

// `tail` follows the brace.
static bool start_entry(FractintParser *parser, Scan header, Scan tail, Error *error) {
    if (!end_entry(parser, NULL, error))
        return false;
    header = scan_trimmed(header);
    if (scan_done(&header) && parser->last_words.at)
        header = parser->last_words;
    parser->start = header.at;
    const char *mark = find_space_mark(header);
    body_start(parser->body, header.location, mark || find_space_mark(tail));
    scan_accept(&header, "ifs:");
    if (mark)
        header.end = mark;
    parser->name = scan_trimmed(header);
    parser->last_words = (Scan){0};
    parser->is_open = parser->has_braces = true;
    return read_header_tail(parser, tail, error);
}

static bool read_line(FractintParser *parser, Scan line, Error *error) {
    Scan words = scan_until(&line, "{}");
    while (scan_accept(&line, "}")) {
        if (parser->is_open)
            body_add_line(parser->body, words);
        if (!end_entry(parser, line.at, error))
            return false;
        parser->last_words = (Scan){0};
        words = scan_until(&line, "{}");
    }
    if (scan_accept(&line, "{"))
        return start_entry(parser, words, line, error);
    words = scan_trimmed(words);
    if (parser->is_open)
        body_add_line(parser->body, words);
    if (!scan_done(&words) && (!parser->is_open || parser->body->is_faulty))
        parser->last_words = words;
    return true;
}

static bool refuse_format(const char *reason, Error *error) {
    return error_input(error, "%s; this is not a Fractint .ifs file, but another format", reason);
}

// Before Fractint 16 a file was the rows of one system, known by the file's name.
static bool read_headerless(FractintParser *parser, Scan text, Error *error) {
    parser->start = text.at;
    body_start(parser->body, text.location, false);
    while (!scan_done(&text))
        body_add_line(parser->body, next_line(&text));
    if (parser->body->count == 0 && !parser->body->is_faulty)
        return error_at(error, parser->body->location, "the file has no entries");
    Error reason;
    if (!body_check_rows(parser->body, &reason))
        return refuse_format(reason.message, error);
    Scan name = scan_start(basename(parser->collection->path), NULL);
    name.end = strrchr(name.at, '.');
    return add_entry(parser, name, text.end, error);
}

static bool read_entries(FractintParser *parser, Scan text, Error *error) {
    for (Scan rest = text; !scan_done(&rest);)
        if (!read_line(parser, next_line(&rest), error))
            return false;
    if (!end_entry(parser, NULL, error))
        return false;
    if (!parser->has_braces)
        return read_headerless(parser, text, error);
    if (parser->collection->count == 0)
        return error_at(error, text.location, "the file has no Fractint .ifs entries");
    return parser->has_likely_entry || refuse_format(parser->collection->entries->error, error);
}

bool fractint_read(Scan text, Collection *collection, Error *error) {
    FractintParser parser = {.collection = collection,
                             .body = memory_alloc(1, sizeof(EntryBody), error)};
    const bool ok = parser.body && read_entries(&parser, text, error);
    free(parser.body);
    return ok;
}
