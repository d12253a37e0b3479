// Job manifests and embedded recipes.
#include <string.h>

#include "fuzz/fuzz.h"
#include "job/resume/manifest.h"
#include "recipe/print.h"

static const char *check_manifest(const char *text) {
    Manifest manifest = {0};
    Error error;
    const char *broken = NULL;
    if (manifest_parse(text, "job", &manifest, &error)) {
        const FrameRange first = manifest_chunk_frames(&manifest, 0);
        const FrameRange last =
            manifest_chunk_frames(&manifest, manifest_chunk_count(&manifest) - 1);
        if (first.first != manifest.frames.first || last.last != manifest.frames.last ||
            last.count < 1 || last.count > manifest.chunk)
            broken = "the chunks cover the frames";
    } else if (error.status != STATUS_BAD_INPUT) {
        broken = "a damaged manifest is bad input";
    }
    manifest_release(&manifest);
    return broken;
}

static const char *check_printing(const Recipe *recipe) {
    Buffer plain = {0}, json = {0};
    recipe_print(recipe, false, &plain);
    recipe_print(recipe, true, &json);
    const char *broken = NULL;
    if (strpbrk(buffer_text(&plain), "\033\r\b\a"))
        broken = "nothing printed can steer a terminal";
    else if (strcspn(buffer_text(&json), "\n") != json.length - 1)
        broken = "the JSON is one line";
    buffer_release(&plain);
    buffer_release(&json);
    return broken;
}

// Sealed anew, the recipe passes the manifest's check of the fingerprint, which no mutation would.
static const char *check_rewriting(Recipe *recipe) {
    Recipe again = {0};
    Buffer text = {0};
    Error error = {0};
    const char *broken = NULL;
    recipe_remove(recipe, RECIPE_FINGERPRINT);
    if (!recipe_seal(recipe, &error) || !recipe_write(recipe, &text, &error) ||
        !recipe_parse(buffer_text(&text), "again", &again, &error) || again.count != recipe->count)
        broken = "what is written reads back";
    for (size_t i = 0; !broken && i < again.count; i++)
        if (strcmp(again.items[i].value, recipe->items[i].value) != 0)
            broken = "values survive writing";
    recipe_explain(&(Recipe){0}, recipe, &error);
    broken = broken ? broken : check_manifest(buffer_text(&text));
    recipe_release(&again);
    buffer_release(&text);
    return broken;
}

// Manifests are read as bytes, not through the decoder of text.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    Recipe recipe = {0};
    Error error;
    const char *broken = text ? check_manifest(text) : NULL;
    if (text && !broken && recipe_parse(text, "input", &recipe, &error)) {
        broken = check_printing(&recipe);
        broken = broken ? broken : check_rewriting(&recipe);
    }
    recipe_release(&recipe);
    free(text);
    if (broken) {
        fprintf(stderr, "broken promise: %s\n", broken);
        abort();
    }
    return 0;
}
