#include "sweep/index_table.h"

#include <libavutil/avstring.h>
#include <string.h>

#include "scene/parse/scalar.h"

enum { HEADER_BYTES_MAX = 1 << 16 };

static const char HEADER_START[] = "number,", HEADER_END[] = ",dimension,file,state,error\n";

Path index_table_companion(const char *path) {
    return path_format("%.*s.%s.json", (int)(path_base(path) - path), path, path_base(path));
}

bool index_table_recognise(const char *path) {
    Buffer start = {0};
    Error ignored;
    const bool is_index = file_read(path, HEADER_BYTES_MAX, &start, &ignored) &&
                          strncmp(buffer_text(&start), HEADER_START, strlen(HEADER_START)) == 0 &&
                          strstr(buffer_text(&start), HEADER_END);
    buffer_release(&start);
    return is_index;
}

// A spreadsheet would run what starts with a sign as a formula, unless an apostrophe comes first.
// Some split at semicolons, so a cell with one is quoted too.
static void append_cell(Buffer *table, const char *text) {
    double number;
    text = text ? text : "";
    const char first = text[strspn(text, " \n")];
    const bool is_formula = first && strchr("=+-@\t\r", first) && !scalar_number(text, &number);
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    buffer_printf(table, ",%s%s", quote, is_formula ? "'" : "");
    for (; *text; text++)
        buffer_printf(table, "%c%s", *text, *text == '"' ? "\"" : "");
    buffer_printf(table, "%s", quote);
}

static void append_row(const SweepPlan *plan, int index, Buffer *table) {
    const Combination *combination = &plan->combinations[index];
    buffer_printf(table, "%d", index + 1);
    for (int axis = 0; axis < plan->axis_count; axis++)
        append_cell(table, plan_value(plan, index, axis)->text);
    buffer_printf(table, ",");
    if (combination->frames > 0 && isfinite(combination->dimension))
        buffer_printf(table, "%.9g", combination->dimension);
    append_cell(table, combination->path);
    append_cell(table, plan_state_name(combination->state));
    append_cell(table, combination->failure);
    buffer_printf(table, "\n");
}

// No two columns may have one name.
static Path column_name(const char *name) {
    return path_format(
        "%s%s", av_match_name(name, "number,dimension,file,state,error") ? "values." : "", name);
}

bool index_table_write(const SweepPlan *plan, const char *path, Error *error) {
    Buffer table = {0};
    buffer_append(&table, HEADER_START, strlen(HEADER_START) - 1);
    for (int axis = 0; axis < plan->axis_count; axis++)
        append_cell(&table, column_name(plan->axes[axis].name).text);
    buffer_printf(&table, "%s", HEADER_END);
    for (int i = 0; i < plan->count; i++)
        append_row(plan, i, &table);
    const bool ok = buffer_check(&table, error) && file_write(path, &table, error);
    buffer_release(&table);
    return ok;
}
