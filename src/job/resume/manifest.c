#include "job/resume/manifest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/digits.h"
#include "scene/limits.h"

bool manifest_write(const char *path, const Recipe *recipe, int chunk, bool replace, Error *error) {
    Buffer text = {0};
    bool ok = recipe_write(recipe, &text, error);
    buffer_printf(&text, "%s %d\n", recipe_key_name(RECIPE_CHUNK), chunk);
    ok = ok && (replace ? file_write : file_write_once)(path, &text, error);
    buffer_release(&text);
    return ok;
}

static bool parse_chunking(Manifest *manifest) {
    const char *frames = recipe_value(&manifest->recipe, RECIPE_FRAMES, 0);
    const char *chunk = recipe_value(&manifest->recipe, RECIPE_CHUNK, 0);
    Error ignored;
    return frames && frame_set_parse(&manifest->frames, frames, SCENE_FRAMES_MAX, &ignored) &&
           chunk && digits_read(&chunk, &manifest->chunk) && manifest->chunk > 0;
}

static bool parse_format(const Recipe *recipe, FormatParams *format) {
    const char *video = recipe_value(recipe, RECIPE_VIDEO, 0);
    const char *crf = recipe_value(recipe, RECIPE_CRF, 0);
    const char *bits = recipe_value(recipe, RECIPE_BITS, 0);
    const char *plays = recipe_value(recipe, RECIPE_PLAYS, 0);
    if (!video || !digits_read_pair(&video, 'x', &format->width, &format->height) ||
        *video++ != ' ' ||
        !digits_read_pair(&video, '/', &format->fps_numerator, &format->fps_denominator))
        return false;
    format->alpha = strstr(video, " alpha") != NULL;
    format->loop = strstr(video, " loop") != NULL;
    format->fast_preset = strstr(video, " hurry") != NULL;
    format->codec = recipe_value(recipe, RECIPE_CODEC, 0);
    format->preset = recipe_value(recipe, RECIPE_PRESET, 0);
    format->crf = crf ? strtod(crf, NULL) : -1;
    return format->width > 0 && format->height > 0 && format->fps_numerator > 0 &&
           format->fps_denominator > 0 && (!bits || digits_read(&bits, &format->bits)) &&
           (!plays || digits_read(&plays, &format->plays)) &&
           recipe_value(recipe, RECIPE_FORMAT, 0);
}

static bool list_options(Manifest *manifest, Error *error) {
    const Recipe *recipe = &manifest->recipe;
    manifest->encoder_options = memory_alloc(recipe->count, sizeof(const char *), error);
    if (!manifest->encoder_options)
        return false;
    for (size_t i = 0; i < recipe->count; i++)
        if (recipe->items[i].key == RECIPE_ENCODER_OPTION)
            manifest->encoder_options[manifest->format.option_count++] = recipe->items[i].value;
    manifest->format.options = manifest->encoder_options;
    return true;
}

bool manifest_parse(const char *text, const char *name, Manifest *manifest, Error *error) {
    Recipe *recipe = &manifest->recipe;
    if (!recipe_parse(text, name, recipe, error))
        return false;
    // Sealed again, an intact manifest gives the fingerprint that it states.
    char stated[80];
    snprintf(stated, sizeof stated, "%s", recipe_value(recipe, RECIPE_FINGERPRINT, 0));
    recipe_remove(recipe, RECIPE_FINGERPRINT);
    if (!recipe_seal(recipe, error))
        return false;
    if (strcmp(stated, recipe_value(recipe, RECIPE_FINGERPRINT, 0)) != 0 ||
        !parse_chunking(manifest) || !parse_format(recipe, &manifest->format) ||
        !film_plan_recall(&manifest->film, recipe))
        return error_at(error, (Location){.file = name}, "its record is damaged");
    recipe_remove(recipe, RECIPE_CHUNK);
    return list_options(manifest, error);
}

void manifest_release(Manifest *manifest) {
    recipe_release(&manifest->recipe);
    frame_set_release(&manifest->frames);
    free(manifest->encoder_options);
    *manifest = (Manifest){0};
}

int manifest_chunk_count(const Manifest *manifest) {
    return (manifest->frames.count - 1) / manifest->chunk + 1;
}

FrameRange manifest_chunk_frames(const Manifest *manifest, int index) {
    return frame_set_range(&manifest->frames, index * manifest->chunk, manifest->chunk);
}
