#include "sweep/index_file.h"

#include <fcntl.h>
#include <json-c/json.h>
#include <libavutil/avstring.h>
#include <libavutil/crc.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/text/quote.h"

enum { INDEX_SIZE_MAX = 256 << 20, HEADING_SIZE_MAX = 64 << 10 };

static const char MAGIC[] = "{\"escapement_sweep\": 1, \"ended\": ";

static void append_value(Buffer *text, bool is_first, const char *name, const char *value) {
    buffer_printf(text, "%s", is_first ? "" : ", ");
    json_string(text, name);
    buffer_printf(text, ": ");
    json_string(text, value);
}

static void append_combination(const SweepPlan *plan, int index, Buffer *text) {
    const Combination *combination = &plan->combinations[index];
    buffer_printf(text, "{\"number\": %d, \"values\": {", index + 1);
    for (int axis = 0; axis < plan->axis_count; axis++)
        append_value(text, axis == 0, plan->axes[axis].name, plan_value(plan, index, axis)->text);
    buffer_printf(text, "}");
    json_member(text, "file", combination->path);
    json_member(text, "state", plan_state_name(combination->state));
    json_member(text, "error", combination->failure);
    buffer_printf(text, "}");
}

Buffer index_file_text(const SweepPlan *plan, const char *sheet, bool ended) {
    Buffer text = {0};
    buffer_printf(&text, "%s%s, \"renderer\": %d", MAGIC, ended ? "true" : "false",
                  plan->base.version ? plan->base.version->number : 0);
    json_member(&text, "scene", plan->base.source.path);
    json_member(&text, "sheet", sheet);
    buffer_printf(&text, ", \"combinations\": [");
    for (int i = 0; i < plan->count; i++) {
        buffer_printf(&text, "%s\n  ", i ? "," : "");
        append_combination(plan, i, &text);
    }
    buffer_printf(&text, "\n]}\n");
    return text;
}

static bool read_index(const char *path, size_t limit, Buffer *text) {
    Error ignored;
    return file_read(path, limit, text, &ignored) && av_strstart(buffer_text(text), MAGIC, NULL);
}

// The value that starts a line, once `ending` is added; or NULL. Each line is parsed by itself, so
// that damage to one does not cost the others.
static json_object *parse_line(const char *line, const char *ending) {
    Buffer text = {0};
    buffer_append(&text, line, strcspn(line, "\n"));
    buffer_printf(&text, "%s", ending);
    json_object *value = json_tokener_parse(buffer_text(&text));
    buffer_release(&text);
    return value;
}

bool index_file_read_heading(const char *path, IndexHeading *heading) {
    Buffer text = {0};
    const bool is_index = read_index(path, HEADING_SIZE_MAX, &text);
    if (is_index) {
        json_object *index = parse_line(text.data, "]}");
        const json_object *renderer = json_object_object_get(index, "renderer");
        heading->ended = json_object_get_boolean(json_object_object_get(index, "ended"));
        // An index that names no renderer is from when there was only one.
        heading->renderer = renderer ? json_object_get_int(renderer) : 1;
        json_object_put(index);
    }
    buffer_release(&text);
    return is_index;
}

// What tells a combination from those of other sweeps: its file, or with none its values. The spare
// names on users' disks are checksums of these very bytes.
static void append_identity(const json_object *combination, Buffer *identity) {
    const json_object *values = json_object_object_get(combination, "values");
    json_object *file = json_object_object_get(combination, "file");
    if (!json_object_is_type(values, json_type_object))
        return;
    if (!file) {
        int count = 0;
        json_object_iter member;
        buffer_printf(identity, "\"values\": {");
        json_object_object_foreachC(values, member) {
            append_value(identity, count++ == 0, member.key, json_object_get_string(member.val));
        }
        buffer_printf(identity, "}, ");
    }
    append_value(identity, true, "file", json_object_get_string(file));
    buffer_printf(identity, ", ");
}

// Moves on to the next combination's line. At the end it returns false, with `identity` released.
static bool next_identity(const char **text, Buffer *identity) {
    buffer_release(identity);
    for (const char *end; !identity->data && (end = strchr(*text, '\n'));) {
        *text = end + 1;
        json_object *combination = parse_line(*text, "");
        append_identity(combination, identity);
        json_object_put(combination);
    }
    return identity->data != NULL;
}

Path index_file_spare_path(const char *path, const char *text) {
    uint32_t crc = UINT32_MAX;
    for (Buffer identity = {0}; next_identity(&text, &identity);)
        crc = av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), crc, (const uint8_t *)identity.data,
                     identity.length);
    const char *extension = path_extension(path);
    return path_format("%.*s-%08x%s", (int)(extension - path), path, crc, extension);
}

// Whether `text` lists all that `earlier` does, as when a sweep is resumed or given more values.
static bool covers(const char *text, const char *earlier) {
    Buffer wanted = {0};
    bool wants_more = next_identity(&earlier, &wanted);
    for (Buffer listed = {0}; next_identity(&text, &listed);)
        if (wants_more && strcmp(listed.data, wanted.data) == 0)
            wants_more = next_identity(&earlier, &wanted);
    buffer_release(&wanted);
    return !wants_more;
}

static bool keep_other(const char *path, const char *text, Path *moved, Error *error) {
    Buffer earlier = {0};
    bool ok = true;
    if (read_index(path, INDEX_SIZE_MAX, &earlier) && !covers(text, earlier.data)) {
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
