#include "sweep/index_file.h"

#include <fcntl.h>
#include <libavutil/crc.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "sweep/plan.h"

enum { INDEX_SIZE_MAX = 256 << 20 };

// A combination's line has these keys in order. Within a JSON string their quotes would be escaped.
static const char VALUES[] = "\"values\": ", FILE_KEY[] = "\"file\": ", STATE[] = "\"state\": ";

typedef struct {
    const char *start;
    size_t length;
} IndexRow;

// What tells the next combination from those of other sweeps: its file, or with none its values.
static bool next_row(const char **text, IndexRow *row) {
    const char *values = strstr(*text, VALUES);
    const char *end = values ? strstr(values, STATE) : NULL;
    // A varied name may itself be `state` or `file`, but no line break comes within a combination.
    for (const char *later = end; later && *later && *later != '\n'; later++)
        end = strncmp(later, STATE, strlen(STATE)) == 0 ? later : end;
    if (!end)
        return false;
    const char *file = end;
    while (file > values && strncmp(file, FILE_KEY, strlen(FILE_KEY)) != 0)
        file--;
    row->start = strncmp(file + strlen(FILE_KEY), "null", 4) == 0 ? values : file;
    row->length = (size_t)(end - row->start);
    *text = end;
    return true;
}

Path index_file_spare_path(const char *path, const char *text) {
    uint32_t crc = UINT32_MAX;
    for (IndexRow row; next_row(&text, &row);)
        crc = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), crc, (const uint8_t *)row.start,
                     row.length);
    const char *extension = path_extension(path);
    return path_format("%.*s-%08x%s", (int)(extension - path), path, crc, extension);
}

// Whether `text` lists all that `earlier` does, as when a sweep is resumed or given more values.
static bool covers(const char *text, const char *earlier) {
    for (IndexRow wanted, row; next_row(&earlier, &wanted);) {
        do
            if (!next_row(&text, &row))
                return false;
        while (row.length != wanted.length || memcmp(row.start, wanted.start, row.length) != 0);
    }
    return true;
}

static bool keep_other(const char *path, const char *text, Path *moved, Error *error) {
    Buffer earlier = {0};
    Error ignored;
    bool ok = true;
    if (file_read(path, INDEX_SIZE_MAX, &earlier, &ignored) &&
        plan_recognise_index(buffer_text(&earlier), &(IndexHeading){0}) &&
        !covers(text, earlier.data)) {
        *moved = index_file_spare_path(path, earlier.data);
        ok = file_write(moved->text, &earlier, error);
    }
    buffer_release(&earlier);
    return ok;
}

// Sweeps that run side by side take turns, where the folder can be locked.
bool index_file_write(const char *path, const Buffer *text, Path *moved, Error *error) {
    const Path folder = path_folder(path), spare = index_file_spare_path(path, buffer_text(text));
    const int turn = open(folder.text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (turn >= 0)
        flock(turn, LOCK_EX);
    const bool ok = buffer_check(text, error) &&
                    keep_other(path, buffer_text(text), moved, error) &&
                    file_write(path, text, error);
    if (ok)
        unlink(spare.text);
    if (turn >= 0)
        close(turn);
    return ok;
}
