#include "scene/expr/data_curve.h"

#include <string.h>

#include "import/table.h"
#include "scene/parse/scalar.h"

static bool is_named(const char *name, const void *param) {
    const Node *time = node_get(param, "time");
    return strcasecmp(name, node_get(param, "column")->text) == 0 ||
           (time && strcasecmp(name, time->text) == 0);
}

// A time may also be as a clock shows it, with either decimal mark.
static bool read_cell(const Table *table, size_t row, int column, bool is_time, double *value,
                      Error *error) {
    const char *text = table_text(table, row, column);
    TableNumber number;
    if (!table_number(table, row, column, &number, error))
        return false;
    const bool is_number = *number.text;
    for (size_t i = 0; !is_number && i + 1 < sizeof number.text && text[i]; i++)
        number.text[i] = (char)(text[i] == ',' ? '.' : text[i]);
    if (is_number ? scalar_number(number.text, value)
                  : is_time && *text && scalar_duration(number.text, value))
        return isfinite(*value) ||
               error_at(error, table_location(table, row, column), "%.64s is too large", text);
    return error_at(error, table_location(table, row, column),
                    "'%.64s' in the column %.64s is not a %s", text, table_text(table, 0, column),
                    is_time ? "time in seconds" : "number");
}

static bool check_key(const Curve *curve, Point key, Location time, Location value, Error *error) {
    if (curve->count > 0 && key.x <= curve->keys[curve->count - 1].x)
        return error_at(error, time,
                        "the times must rise, but this is no later than the one above");
    if (curve->ease == EASE_GEOMETRIC &&
        (key.y == 0 || (curve->count > 0 && (key.y > 0) != (curve->keys->y > 0))))
        return error_at(error, value, "a geometric ease cannot reach or cross 0, as %g would",
                        key.y);
    return true;
}

// A row whose value is a gap gives no key.
static bool read_keys(Curve *curve, const Table *table, const Node *param,
                      const VideoSettings *video, Arena *arena, Error *error) {
    const Node *time_name = node_get(param, "time");
    const double span = fmax(video->loop ? video->frames : video->frames - 1, 1);
    int values, times = 0;
    Point *keys = arena_alloc(arena, table->row_count, sizeof *keys, error);
    if (!keys || !table_find_column(table, node_get(param, "column")->text, &values, error) ||
        (time_name && !table_find_column(table, time_name->text, &times, error)))
        return false;
    curve->keys = keys;
    for (size_t row = 1; row < table->row_count; row++) {
        Point key = {((double)row - 1) / fmax((double)table->row_count - 2, 1), 0};
        if (table_is_gap(table, row, values))
            continue;
        if (!read_cell(table, row, values, false, &key.y, error) ||
            (time_name && !read_cell(table, row, times, true, &key.x, error)))
            return false;
        key.x = time_name ? key.x * video->fps_numerator / video->fps_denominator / span : key.x;
        if (!check_key(curve, key, table_location(table, row, times),
                       table_location(table, row, values), error))
            return false;
        keys[curve->count++] = key;
    }
    return curve->count > 0 || error_at(error, table_location(table, 0, values),
                                        "the column %.64s is empty", table_text(table, 0, values));
}

bool data_curve_read(Curve *curve, const Node *param, const VideoSettings *video, FileSet *files,
                     Arena *arena, Buffer *notes, Error *error) {
    const OpenFile *file = files_open_data(files, node_get(param, "data"), error);
    *curve = (Curve){.ease = node_get(param, "ease")->word, .loop = video->loop};
    Table table = {0};
    const bool ok =
        file && table_parse(&table, buffer_text(&file->text), file->path, is_named, param, error) &&
        read_keys(curve, &table, param, video, arena, error);
    if (!strstr(buffer_text(notes), buffer_text(&table.notes)))
        buffer_printf(notes, "%s", buffer_text(&table.notes));
    table_release(&table);
    if (ok && curve->count > 1 && (curve->keys->x >= 1 || curve->keys[curve->count - 1].x <= 0))
        buffer_printf(notes,
                      "the times in %s, as seconds, all lie outside the film, so %s holds still\n",
                      file->path, param->key);
    return ok;
}
