#include "job/frame_set.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/digits.h"

enum { TO_THE_END = -1 };

typedef struct {
    int first, last, step;
} FrameRun;

static bool skip(const char **text, const char *mark) {
    const char *at = *text + strspn(*text, " ");
    if (strncmp(at, mark, strlen(mark)) != 0)
        return false;
    at += strlen(mark);
    *text = at + strspn(at, " ");
    return true;
}

// Also passes over the comma after it, if another run follows.
static bool read_run(const char **text, FrameRun *run) {
    skip(text, "");
    if (!digits_read(text, &run->first))
        return false;
    *run = (FrameRun){run->first, run->first, 1};
    if (skip(text, "-") || skip(text, "\u2013")) {
        run->last = TO_THE_END;
        if (isdigit((unsigned char)**text) &&
            (!digits_read(text, &run->last) || run->last < run->first))
            return false;
        if (skip(text, ":") && (!digits_read(text, &run->step) || run->step == 0))
            return false;
    }
    return skip(text, ",") ? **text != '\0' : skip(text, "") && **text == '\0';
}

bool frame_set_is_valid(const char *text) {
    FrameRun run;
    while (read_run(&text, &run))
        if (*text == '\0')
            return true;
    return false;
}

// Finds the set's ends, or with `chosen` marks its frames, counted from the first.
static bool walk(FrameSet *set, const char *text, int length, bool *chosen, Error *error) {
    for (FrameRun run; *text && read_run(&text, &run);) {
        if (run.first >= length || run.last >= length)
            return error_input(error, "there is no frame %d: the film has frames 0 to %d",
                               run.last > run.first ? run.last : run.first, length - 1);
        const int end = run.last == TO_THE_END ? length - 1 : run.last;
        const int last = end - (end - run.first) % run.step;
        set->first = run.first < set->first ? run.first : set->first;
        set->last = last > set->last ? last : set->last;
        for (int frame = run.first; chosen && frame <= last; frame += run.step)
            chosen[frame - set->first] = true;
    }
    return true;
}

static bool list_chosen(FrameSet *set, const bool *chosen, Error *error) {
    const int span = set->last - set->first + 1;
    for (int i = 0; i < span; i++)
        set->count += chosen[i];
    if (set->count == span)
        return true;
    set->listed = memory_alloc((size_t)set->count, sizeof *set->listed, error);
    for (int i = 0, place = 0; set->listed && i < span; i++)
        if (chosen[i])
            set->listed[place++] = set->first + i;
    return set->listed != NULL;
}

bool frame_set_parse(FrameSet *set, const char *text, int length, Error *error) {
    *set = (FrameSet){.first = length};

    if (!frame_set_is_valid(text))
        return error_input(error, "'%.200s' is not a list of frames", text);
    if (!walk(set, text, length, NULL, error))
        return false;
    bool *chosen = memory_alloc((size_t)(set->last - set->first) + 1, sizeof *chosen, error);
    const bool ok =
        chosen && walk(set, text, length, chosen, error) && list_chosen(set, chosen, error);
    free(chosen);
    return ok;
}

void frame_set_release(FrameSet *set) {
    free(set->listed);
    *set = (FrameSet){0};
}

void frame_set_append(const FrameSet *set, Buffer *text) {
    if (!set->listed)
        buffer_printf(text, "%d-%d", set->first, set->last);
    for (int place = 0; set->listed && place < set->count; place++) {
        const int *frames = set->listed + place, left = set->count - place;
        const int step = left > 1 ? frames[1] - frames[0] : 0;
        int length = 1;
        while (length < left && frames[length] - frames[length - 1] == step)
            length++;
        buffer_printf(text, "%s%d", place > 0 ? "," : "", frames[0]);
        if (length < 3)
            continue;
        buffer_printf(text, "-%d", frames[length - 1]);
        if (step > 1)
            buffer_printf(text, ":%d", step);
        place += length - 1;
    }
}

int frame_set_at(const FrameSet *set, int place) {
    return set->listed ? set->listed[place] : set->first + place;
}

int frame_set_place(const FrameSet *set, int frame) {
    int low = 0, high = set->count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (frame_set_at(set, middle) < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

FrameRange frame_set_range(const FrameSet *set, int place, int count) {
    count = count < set->count - place ? count : set->count - place;
    return (FrameRange){frame_set_at(set, place), frame_set_at(set, place + count - 1), count};
}

bool frame_set_has(const FrameSet *set, int frame) {
    const int place = frame_set_place(set, frame);
    return place < set->count && frame_set_at(set, place) == frame;
}
