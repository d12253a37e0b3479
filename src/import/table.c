#include "import/table.h"

#include <libavutil/avstring.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/text.h"
#include "base/text/utf8.h"
#include "import/scan.h"

// The header is among so many rows.
enum { TITLE_ROWS_MAX = 100 };

static const char SEPARATORS[] = "\t;,";

typedef struct {
    Table *table;
    Scan rest;
    const char *stops, *spaces;
    bool is_strict; // whether a quote that is never closed is refused, or only text
} CellSplitter;

// Past the closing quote; or NULL. Two quotes stand for one.
static const char *quoted_end(const char *opening) {
    const char *at = opening;
    do
        at = strchr(at + 1, '"');
    while (at && *++at == '"');
    return at;
}

static bool split_cell(CellSplitter *splitter, Error *error) {
    Table *table = splitter->table;
    Scan *rest = &splitter->rest;
    scan_skip(rest, splitter->spaces);
    if (!memory_reserve(&table->cells, &table->cell_capacity, table->cell_count + 1,
                        sizeof(TableCell), error))
        return false;
    table->cells[table->cell_count++] =
        (TableCell){(int)table->text.length, rest->location.line, rest->location.column};
    const char *end = *rest->at == '"' ? quoted_end(rest->at) : NULL;
    const char *after = end ? end + strspn(end, splitter->spaces) : NULL;
    if (*rest->at == '"' && !end && splitter->is_strict)
        return error_at(error, rest->location, "this quote is never closed");
    const bool is_quoted = after && strchr(splitter->stops, *after);
    const Scan cell = is_quoted ? scan_trimmed((Scan){rest->at + 1, end - 1, rest->location})
                                : scan_trimmed(scan_until(rest, splitter->stops));
    for (const char *at = cell.at; at < cell.end; at += 1 + (is_quoted && *at == '"'))
        buffer_append(&table->text, at, 1);
    buffer_append(&table->text, "", 1);
    if (is_quoted)
        scan_take(rest, after);
    return buffer_check(&table->text, error);
}

static bool split_row(CellSplitter *splitter, Error *error) {
    Table *table = splitter->table;
    const char separator[] = {table->separator, '\0'};
    const size_t first = table->cell_count;
    size_t end = first;
    do {
        if (!split_cell(splitter, error))
            return false;
        end = table->text.data[table->cells[table->cell_count - 1].start] ? table->cell_count : end;
    } while (scan_accept(&splitter->rest, separator));
    scan_accept(&splitter->rest, "\n");
    table->cell_count = end;
    if (end == first)
        return true;
    if (!memory_reserve(&table->rows, &table->row_capacity, table->row_count + 1, sizeof(TableRow),
                        error))
        return false;
    table->rows[table->row_count++] = (TableRow){(int)first, (int)(end - first)};
    return true;
}

static bool split(Table *table, Scan text, char separator, bool is_whole, Error *error) {
    const char stops[] = {separator, '\n', '\0'};
    CellSplitter splitter = {table, text, stops, separator == '\t' ? " " : " \t", is_whole};
    table->separator = separator;
    table->text.length = table->cell_count = table->row_count = 0;
    while (!scan_done(&splitter.rest) && (is_whole || table->row_count < TITLE_ROWS_MAX))
        if (!split_row(&splitter, error))
            return false;
    return true;
}

typedef struct {
    char separator;
    size_t row;
    int wanted, width;
} HeaderChoice;

// With as many names, a row of several cells goes before a title that happens to be a name.
static void consider_rows(const Table *table, NameTest *is_wanted, const void *context,
                          HeaderChoice *best) {
    for (size_t row = 0; row < table->row_count; row++) {
        const int width = table->rows[row].count;
        int wanted = 0;
        for (int column = 0; column < width && column < TABLE_COLUMNS_MAX; column++)
            wanted += is_wanted(table_text(table, row, column), context);
        if (wanted > best->wanted ||
            (wanted == best->wanted && (!best->width || (best->width == 1 && width > 1))))
            *best = (HeaderChoice){table->separator, row, wanted, width};
    }
}

static bool check_rows(const Table *table, Error *error) {
    const int width = table->rows->count;
    if (width > TABLE_COLUMNS_MAX)
        return error_at(error, table_location(table, 0, 0),
                        "the table has %d columns, and the limit is %d", width, TABLE_COLUMNS_MAX);
    if (table->row_count < 2)
        return error_at(error, table_location(table, 0, 0),
                        "the table has no rows below its header");
    for (size_t row = 1; row < table->row_count; row++)
        if (table->rows[row].count > width)
            return error_at(error, table_location(table, row, width),
                            "this row has %d cells, and the header %d%s", table->rows[row].count,
                            width,
                            table->separator == ','
                                ? "; a decimal comma, or any comma within a cell, needs quotes"
                                : "");
    return true;
}

// In Markdown, a table ends at a fence.
static void end_at_fence(Table *table) {
    for (size_t row = 1; row < table->row_count; row++) {
        const char *first = table_text(table, row, 0);
        if (!av_strstart(first, "```", NULL) && !av_strstart(first, "~~~", NULL))
            continue;
        if (row + 1 < table->row_count)
            buffer_note(&table->notes, table_location(table, row, 0),
                        "the table ends at this fence, and what follows is skipped");
        table->row_count = row;
    }
}

// Whether the row's first cell with any text, less its emphasis and any colon or bracket, is
// listed.
static bool is_labelled(const Table *table, size_t row, const char *labels) {
    int column = 0;
    while (!*table_text(table, row, column))
        column++;
    const char *text = table_text(table, row, column);
    text += strspn(text, "*");
    const Scan words = scan_trimmed((Scan){text, text + strcspn(text, "*:("), NO_LOCATION});
    char label[32];
    snprintf(label, sizeof label, "%.*s", (int)(words.end - words.at), words.at);
    return av_match_name(label, labels);
}

// Below the header, dashes in every column say that they have no units.
static void skip_units(Table *table) {
    bool is_dashes = table->row_count > 2 && table->rows->count > 1;
    for (int column = 0; is_dashes && column < table->rows->count; column++)
        is_dashes = av_match_name(table_text(table, 1, column), "\u2013,\u2014") ||
                    strcmp(table_text(table, 1, column), "-") == 0;
    if (is_dashes)
        memmove(table->rows + 1, table->rows + 2, (--table->row_count - 1) * sizeof(TableRow));
}

static void skip_summaries(Table *table) {
    static const char last[] =
        "total,totals,grand total,sum,average,mean,summe,gesamt,gesamtergebnis,ergebnis,"
        "totale,totaal,somme,suma,\u5408\u8BA1,\u5408\u8A08,\u603B\u8BA1,"
        "\u0418\u0442\u043E\u0433\u043E";
    size_t end = table->row_count, kept = 1;
    while (end > 2 && is_labelled(table, end - 1, last))
        end--;
    for (size_t row = 1; row < table->row_count; row++) {
        if (row < end && !is_labelled(table, row, "subtotal,sub-total"))
            table->rows[kept++] = table->rows[row];
        else
            buffer_note(&table->notes, table_location(table, row, 0),
                        "this row is skipped, since its name says that it sums up the others");
    }
    table->row_count = kept;
}

// A label may be too short for text_looks_misread(), and some of its pairs of bytes may pass for
// UTF-8. It then has no ASCII letter, and one of Latin-1 beside another that is not ASCII.
static bool is_garbled(const char *cell) {
    bool has_pair = false, has_letter = false, was_latin = false;
    uint32_t before = 0;
    for (const char *rest = cell; *rest;) {
        const uint32_t code = utf8_next(&rest);
        const bool is_punctuation = code == 0xAB || code == 0xBB || code == 0xB0 || code == 0xB7;
        const bool is_latin = code >= 0x80 && code <= 0xFF && !is_punctuation;
        has_letter |= code < 0x80 && av_tolower((int)code) != av_toupper((int)code);
        has_pair |= (is_latin && before >= 0x80) || (was_latin && code >= 0x80 && code < 0x3000);
        before = code < 0x3000 ? code : 0;
        was_latin = is_latin;
    }
    return (has_pair && !has_letter) || text_looks_misread(cell);
}

static void survey_cells(Table *table) {
    bool is_noted = false;
    table->marks.has_semicolons = table->separator == ';';
    for (size_t row = 0; row < table->row_count; row++) {
        for (int column = 0; column < table->rows[row].count; column++) {
            const char *cell = table_text(table, row, column);
            if (row > 0)
                table_number_survey(&table->marks, cell);
            if (is_noted || !is_garbled(cell))
                continue;
            buffer_note(
                &table->notes, table_location(table, row, column),
                "'%.64s' seems to be in a code page other than Windows-1252; save the table as "
                "UTF-8, or convert it, as with `iconv -f GBK -t UTF-8`",
                cell);
            is_noted = true;
        }
    }
}

bool table_parse(Table *table, const char *text, const char *name, NameTest *is_wanted,
                 const void *context, Error *error) {
    Scan rest = scan_start(text, name), hint = rest;
    table->name = name;
    if (strlen(text) > TABLE_BYTES_MAX)
        return error_at(error, (Location){.file = name}, "the table is over the limit of %d MiB",
                        TABLE_BYTES_MAX >> 20);
    // Excel reads the separator from such a first line.
    char named[2] = "";
    scan_accept(&hint, "\"");
    if (scan_accept(&hint, "sep=") && !scan_done(&hint) && !strchr("\n\"", *hint.at)) {
        named[0] = *hint.at;
        scan_line(&rest);
    }
    HeaderChoice best = {0};
    for (const char *separator = *named ? named : SEPARATORS; *separator; separator++) {
        if (!split(table, rest, *separator, false, error))
            return false;
        consider_rows(table, is_wanted, context, &best);
    }
    if (best.width == 0)
        return error_at(error, (Location){.file = name}, "the table is empty");
    if (!split(table, rest, best.separator, true, error))
        return false;
    table->row_count -= best.row;
    memmove(table->rows, table->rows + best.row, table->row_count * sizeof(TableRow));
    // With no name to go by, the header is a guess, of which the caller has more to say.
    if (best.wanted == 0)
        return true;
    end_at_fence(table);
    skip_units(table);
    skip_summaries(table);
    survey_cells(table);
    return check_rows(table, error) && buffer_check(&table->notes, error);
}

void table_release(Table *table) {
    buffer_release(&table->text);
    buffer_release(&table->notes);
    free(table->cells);
    free(table->rows);
    *table = (Table){0};
}

const char *table_text(const Table *table, size_t row, int column) {
    const TableRow own = table->rows[row];
    return column < own.count ? table->text.data + table->cells[own.first + column].start : "";
}

Location table_location(const Table *table, size_t row, int column) {
    const TableRow own = table->rows[row];
    const TableCell cell = table->cells[own.first + (column < own.count ? column : own.count - 1)];
    return (Location){table->name, cell.line, cell.column};
}

bool table_is_gap(const Table *table, size_t row, int column) {
    const char *text = table_text(table, row, column);
    return !*text ||
           av_match_name(
               text + (*text == '-' && text[1]),
               "nan,na,n/a,n.a.,<na>,#n/a,#na,#nv,#n/d,#n/b,null,none,missing,\\N,\u2013,\u2014") ||
           strcmp(text, "-") == 0;
}

bool table_number(const Table *table, size_t row, int column, TableNumber *number, Error *error) {
    return table_number_read(table_text(table, row, column), table->marks,
                             table_location(table, row, column), number, error);
}

bool table_find_column(const Table *table, const char *name, int *column, Error *error) {
    const int width = table->rows->count;
    for (int is_loose = 0; is_loose < 2; is_loose++) {
        *column = -1;
        for (int i = 0; i < width; i++) {
            if ((is_loose ? strcasecmp : strcmp)(table_text(table, 0, i), name) != 0)
                continue;
            if (*column >= 0)
                return error_at(error, table_location(table, 0, i),
                                "columns %d and %d are both called '%.64s'", *column + 1, i + 1,
                                name);
            *column = i;
        }
        if (*column >= 0)
            return true;
    }
    error_set(error, STATUS_BAD_INPUT, table_location(table, 0, 0),
              "no column is called '%.64s'; this row has", name);
    for (int i = 0; i < width && i < 20; i++)
        error_append(error, "%s '%.30s'", i ? "," : "", table_text(table, 0, i));
    return false;
}
