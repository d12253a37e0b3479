#include "import/fractint_body.h"

#include "base/memory.h"

#define SEPARATORS SCAN_SPACE ",'"

// Less than this is rounding in the sum of the probabilities.
#define LEAST_CHANCE 1e-7

typedef struct {
    const LocatedNumber *numbers;
    bool has_probability;
} MapRow;

void body_start(EntryBody *body, Location location, bool is_space) {
    body->count = 0;
    body->location = location;
    body->is_space = is_space;
    body->is_faulty = false;
    body->notes.message[0] = '\0';
}

static bool is_row_length(int length, int columns) {
    return length == columns || length == columns + 1;
}

// Commas also separate numbers, so "0,5" shows only in a line whose words make just one row.
static bool check_decimal_commas(Scan line, Error *error) {
    Scan example = {0};
    int words = 0;
    for (line = scan_trimmed(line); !scan_done(&line); scan_skip(&line, SCAN_SPACE), words++) {
        const Scan word = scan_until(&line, SCAN_SPACE);
        Scan rest = word;
        scan_until(&rest, ",.");
        if (!scan_done(&rest) && *rest.at == '.')
            return true;
        if (!example.at && rest.end - rest.at > 1)
            example = word;
    }
    if (!example.at ||
        !(is_row_length(words, PLANE_COLUMNS) || is_row_length(words, SPACE_COLUMNS)))
        return true;
    return error_at(error, example.location, "'%.*s' has a decimal comma; write a point",
                    scan_quoted_length(example), example.at);
}

static bool add_word(EntryBody *body, Scan word, Error *error) {
    Scan rest = word;
    double value;
    if (!scan_number(&rest, &value))
        return error_at(error, word.location, "'%.*s' is not a finite number",
                        scan_quoted_length(word), word.at);
    if (body->count == COUNT_OF(body->numbers))
        return error_at(error, word.location, "the entry has more than the limit of %d maps",
                        ENTRY_MAP_LIMIT);
    if (!scan_done(&rest))
        reader_note(&body->notes, word.location, "'%.*s' is read as %g, as Fractint reads it",
                    scan_quoted_length(word), word.at, value);
    body->numbers[body->count++] = (LocatedNumber){value, word.location};
    return true;
}

void body_add_line(EntryBody *body, Scan line) {
    body->is_faulty = body->is_faulty || !check_decimal_commas(line, &body->fault);
    scan_skip(&line, SEPARATORS);
    for (; !body->is_faulty && !scan_done(&line); scan_skip(&line, SEPARATORS))
        body->is_faulty = !add_word(body, scan_until(&line, SEPARATORS), &body->fault);
}

static int line_length(const EntryBody *body, int first) {
    int next = first;
    while (next < body->count &&
           body->numbers[next].location.line == body->numbers[first].location.line)
        next++;
    return next - first;
}

// Files without headers had no mark for 3D: rows of 13 numbers give it away.
static int columns_of(const EntryBody *body) {
    bool all_long = body->count > 0;
    for (int at = 0; all_long && at < body->count; at += SPACE_COLUMNS + 1)
        all_long = line_length(body, at) == SPACE_COLUMNS + 1;
    return body->is_space || all_long ? SPACE_COLUMNS : PLANE_COLUMNS;
}

bool body_check_rows(const EntryBody *body, Error *error) {
    if (body->is_faulty) {
        *error = body->fault;
        return false;
    }
    if (body->count == 0)
        return error_at(error, body->location, "there are no maps");
    const int columns = columns_of(body);
    for (int at = 0, length; at < body->count; at += length) {
        length = line_length(body, at);
        if (!is_row_length(length, columns))
            return error_at(error, body->numbers[at].location,
                            "this row has %d number%s, but a map has %d, or %d with its "
                            "probability",
                            length, length == 1 ? "" : "s", columns, columns + 1);
    }
    return true;
}

// Lines come first, since seven rows of six would also pass as Fractint's stream of sevens.
static bool split_rows(const EntryBody *body, MapRow *rows, int *count, Error *error) {
    const int columns = columns_of(body);
    const bool by_line = body_check_rows(body, error);
    if (!by_line && (body->is_faulty || body->count == 0 || body->count % (columns + 1) != 0))
        return false;
    for (int at = 0, length; at < body->count; at += length) {
        if (*count == ENTRY_MAP_LIMIT)
            return error_at(error, body->numbers[at].location,
                            "the entry has more than the limit of %d maps", ENTRY_MAP_LIMIT);
        length = by_line ? line_length(body, at) : columns + 1;
        rows[(*count)++] = (MapRow){&body->numbers[at], length > columns};
    }
    return true;
}

// Fractint takes the first map whose running sum reaches a random number from 0 to 1, or else the
// last. Returns how many maps it ever takes.
static int fractint_chances(const MapRow *rows, int count, double *chances) {
    double sum = 0, reached = 0;
    int taken = 0;
    for (int i = 0; i < count; i++) {
        const double given = rows[i].numbers[PLANE_COLUMNS].value;
        sum += given;
        const double share = (i == count - 1 ? 1 : fmin(sum, 1)) - reached;
        // The sums leave rounding errors, which `escapement new` would print.
        chances[i] = share <= LEAST_CHANCE ? 0 : fabs(share - given) < 1e-14 ? given : share;
        reached += chances[i];
        taken += chances[i] > 0;
    }
    return taken;
}

// Where Fractint would draw a single point, the numbers were meant for a program that scales them
// to a sum of 1, or that makes up its own.
static void choose_chances(EntryBody *body, const MapRow *rows, int count, double *chances) {
    int given = 0, positive = 0;
    for (int i = 0; i < count; i++) {
        given += rows[i].has_probability;
        positive += rows[i].has_probability && rows[i].numbers[PLANE_COLUMNS].value > 0;
    }
    if (given == count && (fractint_chances(rows, count, chances) > 1 || count == 1))
        return;
    const bool relative = given == count && positive > 1;
    for (int i = 0; i < count; i++)
        chances[i] = relative ? fmin(fmax(rows[i].numbers[PLANE_COLUMNS].value, 0), 1e30) : 1;
    if (relative)
        reader_note(&body->notes, body->location,
                    "the probabilities are taken as relative weights");
    else if (given == count)
        reader_note(&body->notes, body->location,
                    "the probabilities pick one map at most, so they are ignored");
    else if (given > 0)
        reader_note(&body->notes, body->location,
                    "only %d of %d maps have a probability, so all are ignored", given, count);
}

static bool fill_plane(EntryBody *body, const MapRow *rows, Entry *entry, Error *error) {
    double chances[ENTRY_MAP_LIMIT];
    const int count = entry->map_count;
    choose_chances(body, rows, count, chances);
    int kept = 0;
    for (int i = 0; i < count; i++)
        kept += chances[i] > 0;
    entry->map_locations = memory_alloc((size_t)kept, sizeof(Location), error);
    if (!entry->map_locations || !system_init(&entry->system, kept, error))
        return false;
    for (int i = 0, at = 0; i < count; i++) {
        const LocatedNumber *n = rows[i].numbers;
        if (chances[i] <= 0) {
            reader_note(&body->notes, n->location,
                        "map %d is left out, as the probabilities never pick it", i + 1);
            continue;
        }
        Map *map = &entry->system.maps[at];
        map->affine =
            (Affine){n[0].value, n[1].value, n[2].value, n[3].value, n[4].value, n[5].value};
        map->weight = chances[i];
        map->label = i;
        entry->map_locations[at++] = n->location;
    }
    return true;
}

static bool fill_space(const EntryBody *body, const MapRow *rows, Entry *entry, Error *error) {
    entry->space_maps = memory_alloc((size_t)entry->map_count, sizeof(SpaceMap), error);
    entry->map_locations = memory_alloc((size_t)entry->map_count, sizeof(Location), error);
    if (!entry->space_maps || !entry->map_locations)
        return false;
    for (int i = 0; i < entry->map_count; i++) {
        for (int k = 0; k < 9; k++)
            entry->space_maps[i].matrix[k / 3][k % 3] = rows[i].numbers[k].value;
        for (int k = 0; k < 3; k++)
            entry->space_maps[i].shift[k] = rows[i].numbers[9 + k].value;
        entry->map_locations[i] = rows[i].numbers->location;
    }
    return error_at(error, body->location,
                    "this is a 3D system, and only plane systems can be rendered; "
                    "`escapement info` gives its box");
}

bool body_fill_entry(EntryBody *body, Entry *entry, Error *error) {
    MapRow rows[ENTRY_MAP_LIMIT];
    int count = 0;
    if (!split_rows(body, rows, &count, error))
        return false;
    entry->map_count = count;
    return columns_of(body) == SPACE_COLUMNS ? fill_space(body, rows, entry, error)
                                             : fill_plane(body, rows, entry, error);
}
