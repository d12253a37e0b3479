#include "sweep/table_axes.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/text.h"
#include "import/table.h"
#include "scene/parse/keys.h"

typedef struct {
    SweepPlan *plan;
    Buffer params; // the scene's, each ended by a line break
    Table table;
    bool is_numeric[TABLE_COLUMNS_MAX]; // whether a column has any number
} TableSweep;

// How many parameters have this name, in its very case if any has; `found` gets the last.
static int match_params(const Buffer *params, const char *name, size_t length, Path *found) {
    int matches = 0;
    for (int is_loose = 0; is_loose < 2 && matches == 0; is_loose++) {
        for (const char *at = buffer_text(params); *at; at = strchr(at, '\n') + 1) {
            if (strcspn(at, "\n") == length &&
                (is_loose ? strncasecmp : strncmp)(at, name, length) == 0) {
                *found = path_format("%.*s%s", (int)length, at, name + length);
                matches++;
            }
        }
    }
    return matches;
}

// What a column sets, as --set spells it; empty if nothing. Only the names of parameters have
// capitals.
static Path setting_of(const TableSweep *sweep, const char *name, int *matches) {
    const size_t length = strcspn(name, ".[");
    Path setting = path_format("%s", name);
    if ((*matches = match_params(&sweep->params, name, length, &setting)) > 0)
        return setting;
    const bool in_params = strncasecmp(name, "params.", strlen("params.")) == 0;
    for (size_t i = 0; setting.text[i] && (i < length || !in_params); i++)
        setting.text[i] = (char)tolower((unsigned char)setting.text[i]);
    const Path section = path_format("%.*s", (int)length, setting.text);
    const Rule *rule = rule_find(&SCENE_RULE, section.text);
    if (rule ? name[length] || rule->scalar == SCALAR_TEXT
             : sweep->plan->collection && strcmp(setting.text, "entry") == 0)
        return setting;
    return (Path){0};
}

static bool is_in_template(const SweepPlan *plan, const char *name) {
    const size_t length = strlen(name);
    for (const char *at = plan->base.format.path; at && (at = strchr(at, '{')); at++)
        if (strncasecmp(at + 1, name, length) == 0 &&
            (at[1 + length] == '}' || at[1 + length] == ':'))
            return true;
    return false;
}

static bool is_used(const char *name, const void *context) {
    const TableSweep *sweep = context;
    int matches;
    return *name && (*setting_of(sweep, name, &matches).text || is_in_template(sweep->plan, name));
}

static bool check_column(const TableSweep *sweep, int column, Error *error) {
    const Table *table = &sweep->table;
    const char *name = table_text(table, 0, column);
    const Location location = table_location(table, 0, column);
    int matches;
    const Path setting = setting_of(sweep, name, &matches);
    if (matches > 1)
        return error_at(error, location,
                        "the column '%.64s' could be any of %d parameters; give its letter case",
                        name, matches);
    for (int i = 0; i < sweep->plan->axis_count; i++)
        if (strcmp(sweep->plan->axes[i].name, *setting.text ? setting.text : name) == 0)
            return error_at(error, location, "two columns are called '%.64s'", name);
    if (sweep->plan->axis_count == PLAN_COLUMNS_MAX)
        return error_at(error, location, "a sweep's table may have %d columns", PLAN_COLUMNS_MAX);
    return is_used(name, sweep) ||
           error_at(error, location,
                    "the column '%.64s' is not a parameter or a dotted key of the scene; remove "
                    "it, or use it in the template of -o, as {%.64s}",
                    name, name);
}

static bool is_bracketed_number(const char *text) {
    return *text == '(' && text[1] != ')' &&
           strcmp(text + 1 + strspn(text + 1, "0123456789.,"), ")") == 0;
}

static bool has_numbers(const Table *table, int column) {
    TableNumber number = {0};
    Error ignored;
    for (size_t row = 1; !*number.text && row < table->row_count; row++)
        table_number(table, row, column, &number, &ignored);
    return *number.text;
}

// Among words, `none` and NA may well be meant; and `null` removes a key.
static bool is_gap(const Table *table, size_t row, int column, bool is_numeric) {
    const char *text = table_text(table, row, column);
    return table_is_gap(table, row, column) && strcasecmp(text, "null") != 0 &&
           (is_numeric || *text == '#' || strcasecmp(text, "nan") == 0);
}

// A label stays as it is written, unless it is surely a number with a decimal comma.
static bool add_cell(const Table *table, size_t row, int column, SweepAxis *axis, Error *error) {
    const char *text = table_text(table, row, column);
    if (!axis->is_label && !axis->is_entry && is_bracketed_number(text))
        return error_at(error, table_location(table, row, column),
                        "%.64s is negative in a spreadsheet, and positive in a scene; write it "
                        "with a minus sign, or with no brackets",
                        text);
    TableNumber number = {0};
    Error ignored;
    const bool is_read = axis->is_entry || table_number(table, row, column, &number,
                                                        axis->is_label ? &ignored : error);
    if (is_read && *number.text && (!axis->is_label || strchr(text, ',')))
        text = number.text;
    return (is_read || axis->is_label) && axis_add_value(axis, text, strlen(text), error);
}

static bool add_column(const TableSweep *sweep, int column, Error *error) {
    SweepPlan *plan = sweep->plan;
    const Table *table = &sweep->table;
    const char *name = table_text(table, 0, column);
    for (size_t row = 1; !*name && row < table->row_count; row++)
        if (*table_text(table, row, column))
            return error_at(error, table_location(table, row, column),
                            "column %d has values, and no name", column + 1);
    if (!*name)
        return true;
    if (!check_column(sweep, column, error))
        return false;
    int matches;
    const Path setting = setting_of(sweep, name, &matches);
    SweepAxis *axis = &plan->axes[plan->axis_count++];
    *axis = (SweepAxis){memory_copy_text(*setting.text ? setting.text : name, error),
                        .is_entry = matches == 0 && strcmp(setting.text, "entry") == 0,
                        .is_column = true, .is_label = !*setting.text};
    const bool is_numeric =
        !axis->is_entry && column < TABLE_COLUMNS_MAX && sweep->is_numeric[column];
    bool ok = axis->name;
    for (size_t row = 1; ok && row < table->row_count; row++)
        ok = !axis->is_label && is_gap(table, row, column, is_numeric)
                 ? axis_add_value(axis, "", 0, error)
                 : add_cell(table, row, column, axis, error);
    return ok && (!axis->is_entry || !plan->base.source.entry ||
                  error_input(error, "--entry and a column called entry cannot both be given"));
}

// A row of nothing but gaps is as good as blank.
static void skip_gap_rows(TableSweep *sweep) {
    Table *table = &sweep->table;
    size_t kept = 1;
    for (int column = 0; column < table->rows->count && column < TABLE_COLUMNS_MAX; column++)
        sweep->is_numeric[column] = has_numbers(table, column);
    for (size_t row = 1; row < table->row_count; row++) {
        bool is_blank = table->rows[row].count <= TABLE_COLUMNS_MAX;
        for (int column = 0; is_blank && column < table->rows[row].count; column++)
            is_blank = !*table_text(table, row, column) ||
                       is_gap(table, row, column, sweep->is_numeric[column]);
        if (!is_blank)
            table->rows[kept++] = table->rows[row];
    }
    table->row_count = kept;
}

static bool add_columns(TableSweep *sweep, Error *error) {
    const Table *table = &sweep->table;
    SweepPlan *plan = sweep->plan;
    const size_t rows = table->row_count;
    skip_gap_rows(sweep);
    if (rows > 1 && table->row_count == 1)
        return error_at(error, table_location(table, 0, 0),
                        "the table has only gaps below its header");
    if (table->row_count - 1 > SWEEP_COMBINATIONS_MAX)
        return error_input(error, "%s has %zu rows, and a sweep may have %d combinations",
                           table->name, table->row_count - 1, SWEEP_COMBINATIONS_MAX);
    plan->count = (int)table->row_count - 1;
    if (!(plan->table_lines = memory_alloc(table->row_count, sizeof(int), error)))
        return false;
    for (size_t row = 1; row < table->row_count; row++)
        plan->table_lines[row - 1] = table_location(table, row, 0).line;
    for (int column = 0; column < table->rows->count; column++)
        if (!add_column(sweep, column, error))
            return false;
    return true;
}

bool table_axes_add(SweepPlan *plan, const char *path, Report *report, Error *error) {
    TableSweep sweep = {.plan = plan};
    Buffer text = {0};
    plan->table_path = path;
    const bool ok = scene_list_params(&plan->base.source, &sweep.params, error) &&
                    text_read(path, &text, error) &&
                    table_parse(&sweep.table, buffer_text(&text), path, is_used, &sweep, error) &&
                    add_columns(&sweep, error);
    report_note(report, "%s", buffer_text(&sweep.table.notes));
    table_release(&sweep.table);
    buffer_release(&sweep.params);
    buffer_release(&text);
    return ok;
}
