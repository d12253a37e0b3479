#include <string.h>

#include "fuzz/fuzz.h"
#include "import/table.h"

static bool is_wanted(const char *name, const void *context) {
    (void)context;
    return strcasecmp(name, "time") == 0 || strcasecmp(name, "value") == 0;
}

static const char *check_cells(const Table *table) {
    for (size_t row = 0; row < table->row_count; row++) {
        for (int column = 0; column <= table->rows[row].count; column++) {
            TableNumber number;
            Error error;
            char *end;
            if (table_location(table, row, column).line < 1)
                return "every cell has a place";
            if (!table_number(table, row, column, &number, &error))
                continue;
            strtod(number.text, &end);
            if (*end)
                return "a number is as C writes it";
        }
    }
    return NULL;
}

static const char *check_table(const char *text, const char *name) {
    Table table = {0};
    Error error;
    const char *broken =
        table_parse(&table, text, name, is_wanted, NULL, &error) ? check_cells(&table)
        : strncmp(error.message, name, strlen(name)) != 0        ? "a refusal names the file"
                                                                 : NULL;
    table_release(&table);
    return broken;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, "input.csv", check_table);
}
