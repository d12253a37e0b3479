#include "job/record.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/digits.h"
#include "base/memory.h"

bool record_write(const Recipe *recipe, int chunk, Buffer *text, Error *error) {
    if (!recipe_write(recipe, text, error))
        return false;
    buffer_printf(text, "%s %d\n", recipe_key_name(RECIPE_CHUNK), chunk);
    return buffer_check(text, error);
}

static bool parse_cuts(Record *record) {
    const char *frames = recipe_value(&record->recipe, RECIPE_FRAMES, 0);
    const char *chunk = recipe_value(&record->recipe, RECIPE_CHUNK, 0);
    return frames && digits_read_pair(&frames, '-', &record->frames.first, &record->frames.last) &&
           record->frames.first <= record->frames.last && chunk &&
           digits_read(&chunk, &record->chunk) && record->chunk > 0 &&
           record_chunk_count(record) <= RECORD_CHUNKS_MAX;
}

static bool parse_format(const Recipe *recipe, FormatParams *format) {
    const char *video = recipe_value(recipe, RECIPE_VIDEO, 0);
    const char *crf = recipe_value(recipe, RECIPE_CRF, 0);
    const char *bits = recipe_value(recipe, RECIPE_BITS, 0);
    if (!video || !digits_read_pair(&video, 'x', &format->width, &format->height) ||
        *video++ != ' ' ||
        !digits_read_pair(&video, '/', &format->fps_numerator, &format->fps_denominator))
        return false;
    format->alpha = strstr(video, " alpha") != NULL;
    format->loop = strstr(video, " loop") != NULL;
    format->hurry = strstr(video, " hurry") != NULL;
    format->codec = recipe_value(recipe, RECIPE_CODEC, 0);
    format->preset = recipe_value(recipe, RECIPE_PRESET, 0);
    format->crf = crf ? strtod(crf, NULL) : -1;
    return format->width > 0 && format->height > 0 && format->fps_numerator > 0 &&
           format->fps_denominator > 0 && (!bits || digits_read(&bits, &format->bits)) &&
           recipe_value(recipe, RECIPE_FORMAT, 0);
}

static bool list_options(Record *record, Error *error) {
    const Recipe *recipe = &record->recipe;
    record->encoder_options = memory_alloc(recipe->count, sizeof(const char *), error);
    if (!record->encoder_options)
        return false;
    for (size_t i = 0; i < recipe->count; i++)
        if (recipe->items[i].key == RECIPE_ENCODER_OPTION)
            record->encoder_options[record->format.option_count++] = recipe->items[i].value;
    record->format.options = record->encoder_options;
    return true;
}

bool record_parse(const char *text, const char *name, Record *record, Error *error) {
    Recipe *recipe = &record->recipe;
    if (!recipe_parse(text, name, recipe, error))
        return false;
    // Sealed again, an intact record gives the fingerprint that it states.
    char stated[80];
    snprintf(stated, sizeof stated, "%s", recipe_value(recipe, RECIPE_FINGERPRINT, 0));
    recipe_remove(recipe, RECIPE_FINGERPRINT);
    if (!recipe_seal(recipe, error))
        return false;
    if (strcmp(stated, recipe_value(recipe, RECIPE_FINGERPRINT, 0)) != 0 || !parse_cuts(record) ||
        !parse_format(recipe, &record->format))
        return error_at(error, (Location){.file = name}, "its record is damaged");
    recipe_remove(recipe, RECIPE_CHUNK);
    return list_options(record, error);
}

void record_release(Record *record) {
    recipe_release(&record->recipe);
    free(record->encoder_options);
    *record = (Record){0};
}

int record_chunk_count(const Record *record) {
    return (range_length(record->frames) - 1) / record->chunk + 1;
}

Range record_chunk_frames(const Record *record, int index) {
    const int first = record->frames.first + index * record->chunk;
    const int last = first + record->chunk - 1;
    return (Range){first, last < record->frames.last ? last : record->frames.last};
}
