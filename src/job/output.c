#include "job/output.h"

#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <libavutil/hash.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text/digits.h"
#include "job/film_plan.h"
#include "video/probe.h"

static const char STAMP_NAME[] = "user.escapement", SERIES_NAME[] = "user.escapement.series",
                  NEXT_NAME[] = "user.escapement.next";

// These leave room for the job's folder, and the files in it, to be named after the output.
enum { BASE_NAME_MAX = NAME_MAX - 32, FULL_NAME_MAX = PATH_MAX - 256, PADDING_MAX = 12 };

typedef struct {
    const char *start, *end; // both NULL if there is none
    int padding;
} NumberField;

static NumberField find_number(const char *text) {
    for (const char *percent = strchr(text, '%'); percent; percent = strchr(percent + 1, '%')) {
        const char *rest = percent + 1;
        int padding = 0;
        digits_read(&rest, &padding);
        // A name such as 50%done.mp4 has none.
        if (*rest == 'd' && (rest > percent + 1 || !isalpha((unsigned char)rest[1])))
            return (NumberField){percent, rest + 1, padding};
    }
    return (NumberField){0};
}

bool output_check_name(const char *path, Error *error) {
    if (strlen(path) > FULL_NAME_MAX || strlen(path_base(path)) > BASE_NAME_MAX)
        return error_input(error, "%.100s...: the name is too long; a base name may have %d bytes",
                           path, BASE_NAME_MAX);
    const NumberField field = find_number(path_base(path)), first = find_number(path);
    if (field.start ? field.padding > PADDING_MAX || find_number(field.end).start
                    : first.start && first.start[1] == '0')
        return error_input(error, "%s: a sequence has one number, such as %%05d, in its base name",
                           path);
    return true;
}

bool output_is_sequence(const char *path) {
    return find_number(path_base(path)).start != NULL;
}

Path output_frame_path(const char *path, int frame) {
    const NumberField field = find_number(path_base(path));
    if (!field.start)
        return path_format("%s", path);
    return path_format("%.*s%0*d%s", (int)(field.start - path), path, field.padding, frame,
                       field.end);
}

// What follows the number may itself start with digits, so it is cut off first.
static bool names_frame(const char *pattern, const char *name, int *frame) {
    const NumberField field = find_number(pattern);
    if (!field.start)
        return false;
    const int before = (int)(field.start - pattern);
    const int length = (int)strlen(name) - before - (int)strlen(field.end);
    if (length <= 0)
        return false;
    const Path number = path_format("%.*s", length, name + before);
    const char *digits = number.text;
    if (!digits_read(&digits, frame))
        return false;
    const Path expected = output_frame_path(pattern, *frame);
    return strcmp(expected.text, name) == 0;
}

static int compare_frames(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

bool output_list_frames(const char *path, FrameSet *frames, Error *error) {
    const Path folder = path_folder(path);
    DIR *listing = opendir(folder.text);
    size_t capacity = 0;
    bool ok = true;
    for (const struct dirent *entry; ok && listing && (entry = readdir(listing));) {
        int frame;
        if (!names_frame(path_base(path), entry->d_name, &frame))
            continue;
        ok = memory_reserve(&frames->listed, &capacity, (size_t)frames->count + 1, sizeof frame,
                            error);
        if (ok)
            frames->listed[frames->count++] = frame;
    }
    if (listing)
        closedir(listing);
    if (frames->count > 0) {
        qsort(frames->listed, (size_t)frames->count, sizeof *frames->listed, compare_frames);
        frames->first = frames->listed[0];
        frames->last = frames->listed[frames->count - 1];
    }
    return ok;
}

// MurmurHash3 keeps up with a disk, and the enemy here is accident, not forgery.
bool output_append_checksum(const char *path, Buffer *text) {
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return false;
    struct AVHashContext *hash = NULL;
    ssize_t got = -1;
    if (av_hash_alloc(&hash, "murmur3") >= 0) {
        uint8_t block[65536], digits[33];
        av_hash_init(hash);
        while ((got = read(file, block, sizeof block)) > 0)
            av_hash_update(hash, block, (size_t)got);
        av_hash_final_hex(hash, digits, sizeof digits);
        buffer_printf(text, "%s", digits);
    }
    av_hash_freep(&hash);
    close(file);
    return got == 0;
}

typedef struct {
    char text[160];
} OutputStamp;

// Empty if there is none.
static OutputStamp read_stamp(const char *path) {
    OutputStamp stamp = {0};
    return getxattr(path, STAMP_NAME, stamp.text, sizeof stamp.text - 1) > 0 ? stamp
                                                                             : (OutputStamp){0};
}

static OutputStamp make_stamp(const char *path, const Recipe *recipe) {
    Buffer checksum = {0};
    OutputStamp stamp;
    output_append_checksum(path, &checksum);
    snprintf(stamp.text, sizeof stamp.text, "1 %s %s", recipe_value(recipe, RECIPE_FINGERPRINT, 0),
             buffer_text(&checksum));
    buffer_release(&checksum);
    return stamp;
}

bool output_is_rendered(const char *path) {
    Recipe recipe = {0};
    Error ignored;
    const OutputStamp stamp = read_stamp(path);
    const bool rendered = *stamp.text || recipe_read(path, &recipe, &ignored);
    recipe_release(&recipe);
    return rendered;
}

void output_stamp(const char *path, const Recipe *recipe) {
    if (output_is_rendered(path))
        return;
    const OutputStamp stamp = make_stamp(path, recipe);
    setxattr(path, STAMP_NAME, stamp.text, strlen(stamp.text), 0);
    const Fingerprint series = recipe_series(recipe);
    setxattr(path, SERIES_NAME, series.text, strlen(series.text), 0);
}

Fingerprint output_series(const char *path) {
    Recipe recipe = {0};
    Error ignored;
    Fingerprint series = {0};
    if (recipe_read(path, &recipe, &ignored))
        series = recipe_series(&recipe);
    else if (getxattr(path, SERIES_NAME, series.text, sizeof series.text - 1) < 0)
        series = (Fingerprint){0};
    recipe_release(&recipe);
    return series;
}

static bool is_stamped(const char *path, const Recipe *recipe) {
    const OutputStamp found = read_stamp(path);
    if (!*found.text)
        return false;
    const OutputStamp expected = make_stamp(path, recipe);
    return strcmp(found.text, expected.text) == 0;
}

void output_mark_gap(const char *path, int next) {
    char text[16];
    setxattr(path, NEXT_NAME, text, (size_t)snprintf(text, sizeof text, "%d", next), 0);
}

static int frame_meant_next(const char *path, int frame) {
    const Path name = output_frame_path(path, frame);
    char text[16] = "";
    const char *digits = text;
    int next;
    return getxattr(name.text, NEXT_NAME, text, sizeof text - 1) > 0 && digits_read(&digits, &next)
               ? next
               : frame + 1;
}

static bool refuse_gaps(const char *path, const FrameSet *frames, Error *error) {
    for (int place = 1; place < frames->count; place++) {
        const int before = frames->listed[place - 1], frame = frames->listed[place];
        const int meant = frame > before + 1 ? frame_meant_next(path, before) : frame;
        if (meant < frame)
            return error_failed(
                error,
                "%s has only %d of the frames %d-%d, and no job is under way; the first "
                "that is missing is %d\nRun its `render` command again to make the rest.",
                path, frames->count, frames->first, frames->last, meant);
    }
    return true;
}

bool output_finished(const char *path, int *frames, Error *error) {
    FrameSet listed = {0};
    const bool whole =
        !output_is_sequence(path) || (output_list_frames(path, &listed, error) &&
                                      (listed.count == 0 || refuse_gaps(path, &listed, error)));
    *frames = listed.count;
    frame_set_release(&listed);
    if (!whole || *frames > 0)
        return whole;
    const Path inside = path_format("%s/.", path);
    if (file_exists(inside.text))
        return error_input(error, "%s is a folder; name the output, as `render` was given it",
                           path);
    if (!file_exists(path))
        return error_input(error, "%s: there is no such output, and no job under way for it", path);
    Recipe recipe = {0};
    const OutputStamp stamp = read_stamp(path);
    bool ok = *stamp.text || recipe_read(path, &recipe, error);
    if (ok && recipe_value(&recipe, RECIPE_PARTIAL, 0))
        ok = error_input(error, "%s is a partial film, and no job is under way for it", path);
    recipe_release(&recipe);
    return ok && probe_frames(path, frames, error);
}

OutputState output_state(const char *path, const Recipe *recipe, int frames, Error *refusal) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return OUTPUT_ABSENT;
    Recipe found = {0};
    Error ignored;
    const bool embedded = recipe_read(path, &found, &ignored);
    const bool ours = embedded ? recipe_same(&found, recipe) : is_stamped(path, recipe);
    int count = 0;
    const bool whole = (ours || !embedded) && probe_frames(path, &count, &ignored);
    error_set(refusal, STATUS_BAD_INPUT, NO_LOCATION, "%s already exists", path);
    if (embedded && !ours) {
        error_append(refusal, ", and a different job made it:");
        recipe_explain(&found, recipe, refusal);
    }
    error_append(refusal, "\nAdd --force to replace it.");
    recipe_release(&found);
    if (ours)
        return whole && film_plan_is_whole(recipe, frames, count) ? OUTPUT_MADE : OUTPUT_UNFINISHED;
    return embedded || whole ? OUTPUT_OTHER : OUTPUT_UNREADABLE;
}

bool output_prepare(const char *path, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return error_failed(error, "cannot write %s: it is a %s", path,
                            S_ISDIR(status.st_mode) ? "folder" : "device or pipe");
    Path target;
    if (!path_follow(path, &target, error))
        return false;
    const Path folder = path_folder(path), target_folder = path_folder(target.text);
    return file_make_folder(folder.text, error) && file_make_folder(target_folder.text, error);
}
